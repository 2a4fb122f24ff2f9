package cli

import (
	"fmt"
	"os"
)

// checkOutput refuses to write over an input, and over any other file unless forced.
func checkOutput(out string, force bool, inputs ...string) error {
	if existing, err := os.Stat(out); err == nil {
		for _, input := range inputs {
			source, err := os.Stdin.Stat()
			if input != "-" {
				source, err = os.Stat(input)
			}
			if err == nil && os.SameFile(existing, source) {
				return wrongCallf("%s is the capture itself; choose another name to write to", out)
			}
		}
		if !existing.Mode().IsRegular() {
			return fmt.Errorf("%s is not a regular file; choose another name to write to", out)
		}
	}
	if _, err := os.Lstat(out); err == nil && !force {
		return fmt.Errorf("%s exists; choose another name, or replace it with --force", out)
	}
	return nil
}

package cli

import (
	"fmt"
	"os"

	"github.com/iqbook/iqbook/internal/atomicfile"
)

// startOutput drafts the file that a flag names. It replaces one only by force, and never the input.
func startOutput(flag, out, input, inputIs string, force bool) (*atomicfile.Draft, error) {
	if out == "" {
		return nil, wrongCallf("%s needs a file name", flag)
	}
	if existing, err := os.Stat(out); err == nil {
		if source, err := os.Stat(input); err == nil && os.SameFile(existing, source) {
			return nil, wrongCallf("%s %s is %s itself; choose another name", flag, out, inputIs)
		}
		if !existing.Mode().IsRegular() {
			return nil, fmt.Errorf("%s is not a regular file; give %s the name of one", out, flag)
		}
	}
	if _, err := os.Lstat(out); err == nil && !force {
		return nil, fmt.Errorf("%s exists; choose another name, or replace it with --force", out)
	}
	return atomicfile.Create(out)
}

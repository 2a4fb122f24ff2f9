//go:build !js

package exercises

import (
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/output"
)

// arguments bring a copy to the same check. Tests replace them.
var arguments = os.Args[1:]

// runCopy runs this program again, out of sight, with an order. The error is for one that did not start.
func runCopy(order string) (exitCode int, err error) {
	program, err := os.Executable()
	if err != nil {
		return 0, err
	}
	cmd := exec.Command(program, arguments...)
	cmd.Env = append(slices.DeleteFunc(os.Environ(), leadsToNotebook), orderVariable+"="+order)
	if err := cmd.Run(); cmd.ProcessState == nil {
		return 0, err
	}
	return cmd.ProcessState.ExitCode(), nil
}

// leadsToNotebook reports whether an entry of the environment would let a copy show the cell's output again.
func leadsToNotebook(entry string) bool {
	name, _, _ := strings.Cut(entry, "=")
	return name == output.SpoolVariable || name == "IQBOOK_FIGURES" || strings.HasPrefix(name, "GONB_")
}

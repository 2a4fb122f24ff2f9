package lessontest

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
)

// Walkthrough writes a toy walkthrough with a fixed flag, and returns its folder. Its capture,
// NAME.txt, holds the flag on its first line, which its notebook submits.
func Walkthrough(t testing.TB, name, flag string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), name)
	Write(t, filepath.Join(dir, "walkthrough.json"),
		fmt.Sprintf(`{"version": 1, "name": %q, "captures": ["%[1]s.txt"], "flag_sha256": %q}`, name, answers.Digest([]byte(flag))))
	Write(t, filepath.Join(dir, "captures", name+".txt"), flag+"\n")
	Write(t, filepath.Join(dir, "lesson.md"), Markdown(fmt.Sprintf(`# %s

'''go
import "github.com/iqbook/iqbook/pkg/exercise"

%%%%
line, _, _ := strings.Cut(string(exercise.Must(os.ReadFile("captures/%[1]s.txt"))), "\n")
exercise.Submit(%[1]q, line)
'''
`, name)))
	return dir
}

// Transmitter is a transmit.go for the folder of [Walkthrough].
const Transmitter = `package walkthrough

import (
	"fmt"
	"io"
)

func Transmit(w io.WriteSeeker, flag string, seed uint64) error {
	_, err := fmt.Fprintf(w, "%s\n%d\n", flag, seed)
	return err
}
`

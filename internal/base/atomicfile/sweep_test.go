//go:build unix

package atomicfile

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func TestADraftIsSweptOnceItsWriterIsKilledAndNoSooner(t *testing.T) {
	const variable = "ATOMICFILE_TEST_DRAFT"
	if path := os.Getenv(variable); path != "" {
		draft, err := Create(path)
		if err != nil {
			t.Fatal(err)
		}
		defer draft.Discard()
		_ = draft.Close() // as just before it is committed
		fmt.Println(draft.Name())
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}
	dir := t.TempDir()
	want := map[string]string{"other": "new"}
	for _, name := range []string{".big.draft-2", ".other.draft-final", "big.draft-iqbook-0123456789abcdef", ".big.draft-iqbook-0123456789abcdef.old"} {
		want[name] = "the user's"
		lessontest.Write(t, filepath.Join(dir, name), want[name])
	}
	writer := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	writer.Env = append(os.Environ(), variable+"="+filepath.Join(dir, "big"))
	_, _ = writer.StdinPipe()
	said, _ := writer.StdoutPipe()
	if err := writer.Start(); err != nil {
		t.Fatal(err)
	}
	draft, _ := bufio.NewReader(said).ReadString('\n')
	if err := Write(filepath.Join(dir, "other"), nil); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(strings.TrimSpace(draft)); err != nil {
		t.Errorf("a live draft went: %v", err)
	}
	_ = writer.Process.Kill()
	_ = writer.Wait()
	if err := Write(filepath.Join(dir, "other"), []byte("new")); err != nil || !maps.Equal(lessontest.Files(t, dir), want) {
		t.Errorf("got %v, %q", err, lessontest.Files(t, dir))
	}
}

func TestWritersInOneFolderLeaveEachOtherAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("é", 127)) // as long as a name can be
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			for range 10 {
				if err := Write(path, nil); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
}

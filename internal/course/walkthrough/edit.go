package walkthrough

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/atomicfile"
)

// Open readies the folder for JupyterLab: it gets the author's notebook, and what a submission is compared with.
func Open(dir string) error {
	m, err := readManifest(dir)
	if err != nil {
		return err
	}
	if err := reconcile(dir, m.Name, true); err != nil {
		return err
	}
	data, err := answers.Set{m.Name: {SHA256: m.Flag}}.Encode()
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, answers.Path), data)
}

// glance is how often Follow looks. A commit made just after saving should hold what was saved.
const glance = 300 * time.Millisecond

// Follow calls [Open] whenever a file has changed and then stood still, until stop, which does so one last time.
func Follow(dir string, warn func(error)) (stop func() error) {
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		var seen, handled, warned string
		for {
			select {
			case <-quit:
				return
			case <-time.After(glance):
			}
			// A file that is being saved may be half written, or for a moment not there.
			if now := stamps(dir); now != seen {
				seen = now
			} else if now != handled {
				handled = now
				if err := Open(dir); err == nil {
					warned = ""
				} else if err.Error() != warned {
					warned = err.Error()
					warn(err)
				}
			}
		}
	}()
	return func() error {
		close(quit)
		<-done
		return Open(dir)
	}
}

func stamps(dir string) (all string) {
	for _, name := range []string{ManifestFile, SourceFile, exercisesFile, NotebookFile} {
		if stat, err := os.Stat(filepath.Join(dir, name)); err == nil {
			all += fmt.Sprintln(name, stat.Size(), stat.ModTime().UnixNano())
		}
	}
	return all
}

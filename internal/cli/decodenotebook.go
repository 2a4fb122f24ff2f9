package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/decode/casebook"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// notebookDraft is what decode --notebook writes: a notebook, and for a pipe the samples that it reads.
type notebookDraft struct {
	path, samplesPath string
	notebook, samples *atomicfile.Draft
	err               error // from write; it must not cost the user decode's result
}

// startNotebook refuses whatever it can before any input is read. out is the file of --out.
func startNotebook(path, input, out string, force bool) (d *notebookDraft, err error) {
	d = &notebookDraft{path: path, samplesPath: casebook.SamplesPath(input, path)}
	if out != "" && (samePlace(out, path) || d.samplesPath != "" && samePlace(out, d.samplesPath)) {
		return nil, wrongCallf("--out and --notebook would both write %s; choose another name for one", terminal.Line(out))
	}
	if d.notebook, err = startOutput("--notebook", path, input, force); err != nil {
		return nil, err
	}
	if d.samplesPath != "" {
		if d.samples, err = startOutput("--notebook", d.samplesPath, input, force); err != nil {
			d.discard()
			return nil, err
		}
	}
	return d, nil
}

// samePlace reports whether two paths name one file, which need not exist.
func samePlace(a, b string) bool {
	aDir, aName := filepath.Split(a)
	bDir, bName := filepath.Split(b)
	aDir, aErr := casebook.RealFolder(aDir)
	bDir, bErr := casebook.RealFolder(bDir)
	return aErr == nil && bErr == nil && aDir == bDir && aName == bName
}

func (d *notebookDraft) discard() {
	if d.notebook.Discard(); d.samples != nil {
		d.samples.Discard()
	}
}

func (d *notebookDraft) write(ctx context.Context, in casebook.Input, r decode.Result) {
	content, err := casebook.Notebook(ctx, in, r, d.path)
	if err != nil {
		d.err = fmt.Errorf("cannot make the notebook: %w", err)
	} else if _, d.err = d.notebook.Write(content); d.err == nil && d.samples != nil {
		d.err = casebook.WriteSamples(d.samples, in.File, r.Part)
	}
}

// lessonsNear looks first where `lab` serves them beside the notebook, as in a clone.
func (a *App) lessonsNear(path string) casebook.Lessons {
	lessons := casebook.Lessons{Files: notebook.FileNames(a.Course), Folders: []string{filepath.Join(filepath.Dir(path), "notebooks")}}
	if workspace, err := new(dirFlag(defaultDir)).path(); err == nil {
		lessons.Folders = append(lessons.Folders, workspace)
	}
	lessons.Folders = append(lessons.Folders, "notebooks")
	return lessons
}

func (a *App) commitNotebook(d *notebookDraft) error {
	if d.err != nil {
		return d.err
	}
	if d.samples != nil {
		if err := d.samples.Commit(); err != nil {
			return err
		}
		a.say("Saved the samples that were examined in %s", terminal.Line(d.samplesPath))
	}
	if err := d.notebook.Commit(); err != nil {
		return err
	}
	name := d.path
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if filepath.Ext(name) != ".ipynb" {
		a.say("Wrote the notebook %s. JupyterLab opens it only if its name ends in .ipynb.", terminal.Line(name))
	} else {
		a.say("Wrote the notebook. To open it: %s lab %s", a.Name, terminal.Line(shellWord(name)))
	}
	return nil
}

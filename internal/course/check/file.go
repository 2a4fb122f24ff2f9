package check

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

// File returns the job of running a Go notebook in its own folder. It need
// submit no flag, but one that the answers file there rejects fails it.
func File(path string) (Job, error) {
	nb, err := notebook.Read(path)
	if err != nil {
		return Job{}, err
	}
	if nb.Language != "" && nb.Language != "go" {
		return Job{}, fmt.Errorf("%s: is a notebook for %q, and iqbook runs only Go; choose the Go kernel in JupyterLab and save it again", path, nb.Language)
	}
	nb.ClearOutputs()
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return Job{}, err
	}
	return Job{
		Name: path, title: path, notebook: nb,
		stage: func(context.Context) (string, func(), error) { return dir, nil, nil },
		judge: func(executed *notebook.Notebook, dir string) (string, []string, error) {
			return judgeFile(path, executed, dir)
		},
	}, nil
}

func judgeFile(path string, executed *notebook.Notebook, dir string) (flag string, notes []string, err error) {
	var decoded secrets
	var caveat string
	for i, cell := range executed.Cells {
		for _, s := range submissions(cell) {
			set, err := answers.Load(filepath.Join(dir, filepath.FromSlash(answers.Path)))
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return "", nil, failAt(path, executed, i, "its flag cannot be confirmed: "+err.Error())
			}
			want, known := set[s.lesson]
			if known && !want.Accepts(s.digest) {
				return "", nil, failAt(path, executed, i,
					fmt.Sprintf("wrong flag: got %s, want the answer to %s that %s has the hash of", s.text, s.lesson, answers.Path))
			}
			if s.digest != want.Pictured { // which a learner reads from a picture, and types
				decoded = append(decoded, s)
			}
			flag, caveat = s.text, fixedFlag+"A file runs as it is, and no fresh flag can be sent through it."
			if !known {
				caveat += fmt.Sprintf(" Nor was the flag confirmed: no %s beside it has an answer to %q.", answers.Path, s.lesson)
			}
		}
	}
	if flag == "" {
		return "", nil, nil
	}
	notes, err = decoded.judge(path, executed)
	return flag, append(notes, caveat), err
}

package walkthrough

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

const (
	privateFolder = ".iqbook"
	agreementFile = privateFolder + "/authoring.json"
)

// texts are what the author's notebook and the folder's files both hold: the lesson, and the checks.
type texts [2]string

var textFiles = [2]string{SourceFile, exercisesFile}

// neat leaves out what only one of the two forms can say, such as the number of blank lines.
func (t texts) neat() texts {
	source, _ := notebook.ForAuthor(t[0], "").Authored("")
	return texts{source, strings.TrimSpace(t[1])}
}

func (t texts) digests() (d texts) {
	for i, text := range t.neat() {
		d[i] = answers.Digest([]byte(text))
	}
	return d
}

// agreement is what notebook and files held when they last agreed. It is true only of a notebook
// of that edition: an open JupyterLab may save an older one over ours.
type agreement struct {
	Edition string `json:"edition"`
	Texts   texts  `json:"texts"`
}

// reconcile carries each change between the author's notebook and the files, unless both have changed.
// It makes a missing notebook only if told to create one.
func reconcile(dir, name string, create bool) error {
	path := filepath.Join(dir, NotebookFile)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) && !create {
		return nil
	}
	if err := os.MkdirAll(filepath.Join(dir, privateFolder), 0o777); err != nil {
		return err
	}
	lock := flock.New(filepath.Join(dir, privateFolder, "authoring.lock"))
	if err := lock.Lock(); err != nil {
		return err
	}
	defer func() { _ = lock.Unlock() }()

	source, unread := readFile(dir, SourceFile)
	exercises, err := readOptional(dir, exercisesFile)
	if err != nil {
		return err
	}
	head, checks := cutPackageClause(exercises)
	r := reconciler{dir: dir, name: name, head: cmp.Or(head, "package walkthrough"), files: texts{source, checks}}
	nb, err := notebook.Read(path)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case unread != nil && (missing || !errors.Is(unread, fs.ErrNotExist)):
		return unread
	case missing:
		return r.writeNotebook()
	case err != nil:
		return fmt.Errorf("%w; mend it, or move it away to go on from %s", err, SourceFile)
	}
	return r.merge(nb)
}

type reconciler struct {
	dir, name string
	head      string // of exercisesFile, up to its package's name
	files     texts
}

func (r *reconciler) merge(nb *notebook.Notebook) error {
	var last agreement
	var base, edited texts
	switch err := stored.Authoring.Load(filepath.Join(r.dir, agreementFile), &last, ""); {
	case errors.Is(err, stored.ErrNewer):
		return err
	case err == nil && last.Edition == nb.Edition:
		base = last.Texts.digests()
	default:
		last = agreement{}
		base[0], base[1], _ = strings.Cut(nb.Edition, " ")
	}
	edited[0], edited[1] = nb.Authored(last.Texts[0])
	inFiles, inNotebook := r.files.digests(), edited.digests()

	var toFiles []int
	toNotebook := false
	for i := range edited {
		switch missing := strings.TrimSpace(r.files[i]) == ""; {
		case inFiles[i] == inNotebook[i]:
		case i == 0 && missing:
			toFiles = append(toFiles, i)
		case inNotebook[i] == base[i], strings.TrimSpace(edited[i]) == "": // no file is emptied
			toNotebook = true
		case inFiles[i] == base[i], missing:
			toFiles = append(toFiles, i)
		default:
			return r.conflict(i, edited[i])
		}
	}
	for _, i := range toFiles {
		if err := r.write(textFiles[i], r.content(i, edited[i])); err != nil {
			return err
		}
		r.files[i] = edited[i]
	}
	if toNotebook {
		return r.writeNotebook()
	}
	if now := (agreement{nb.Edition, r.files.neat()}); now != last {
		return r.agree(now)
	}
	return nil
}

func (r *reconciler) content(i int, text string) []byte {
	if textFiles[i] == exercisesFile {
		text = r.head + "\n\n" + text + "\n"
	}
	return []byte(text)
}

func (r *reconciler) conflict(i int, edited string) error {
	other := filepath.Join(privateFolder, textFiles[i])
	if err := r.write(other, r.content(i, edited)); err != nil {
		return err
	}
	return fmt.Errorf("%s and %s have both changed, and neither was overwritten. Move one of the two away, and it is made again from the other. To compare them, the notebook's text is in %s",
		filepath.Join(r.dir, textFiles[i]), NotebookFile, filepath.Join(r.dir, other))
}

func (r *reconciler) writeNotebook() error {
	files, digests := r.files.neat(), r.files.digests()
	nb := notebook.ForAuthor(files[0], files[1])
	nb.Lesson, nb.Edition = r.name, strings.Join(digests[:], " ")
	data, err := nb.Encode()
	if err == nil {
		err = r.write(NotebookFile, data)
	}
	if err != nil {
		return err
	}
	return r.agree(agreement{nb.Edition, files})
}

func (r *reconciler) agree(a agreement) error {
	data, err := stored.Authoring.Encode(a)
	if err != nil {
		return err
	}
	return r.write(agreementFile, data)
}

func (r *reconciler) write(name string, data []byte) error {
	return atomicfile.Write(filepath.Join(r.dir, name), data)
}

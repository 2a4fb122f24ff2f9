package workshop

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// intake works out all that a hand-in changes in a folder, before any of it is written.
type intake struct {
	folder  *folder
	where   string // the folder, for people
	handout *workspace.Handout
	ledger  ledger

	writes         []workspace.File
	files, records int // how many are new
	notes          []string
}

func (in *intake) note(format string, args ...any) {
	in.notes = append(in.notes, fmt.Sprintf(format, args...))
}

// read returns what a name will hold once the writes so far are done. What is there and cannot be read holds nil.
func (in *intake) read(name string) (data []byte, present bool, err error) {
	if at := slices.IndexFunc(in.writes, func(file workspace.File) bool { return file.Name == name }); at >= 0 {
		return in.writes[at].Data, true, nil
	}
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := in.folder.Lstat(dir); err == nil && !info.IsDir() {
			return nil, false, fmt.Errorf("%s/%s is a link or a file, where a folder is needed; rename it, and run this again", in.where, dir)
		}
	}
	if missing, err := in.folder.lacks(name); missing || err != nil {
		return nil, false, err
	}
	data, _ = in.folder.read(name, parcel.LargestFile)
	return data, true, nil
}

func (in *intake) write(file workspace.File) {
	in.writes = append(slices.DeleteFunc(in.writes, func(earlier workspace.File) bool { return earlier.Name == file.Name }), file)
}

// plan decides where a file goes that was made at the given time.
func (in *intake) plan(file workspace.File, made time.Time) error {
	found, present, err := in.read(file.Name)
	if err != nil {
		return err
	}
	if workspace.IsProgress(file.Name) {
		in.planRecord(file, found, present)
		return nil
	}
	digest, last := answers.Digest(file.Data), in.ledger.Files[file.Name]
	collected := found != nil && answers.Digest(found) == last.SHA256
	sentEdits, sentOutputs := in.workIn(file.Name, file.Data)
	hasEdits, hasOutputs := in.workIn(file.Name, found)
	switch {
	case digest == last.SHA256 && present, found != nil && bytes.Equal(found, file.Data):
		if digest != last.SHA256 || made.After(last.Made) {
			in.ledger.Files[file.Name] = placed{digest, made}
		}
		return nil
	case present && !sentEdits && (!sentOutputs || hasEdits || collected && !made.After(last.Made)):
		return nil
	case !present, !hasEdits && (!hasOutputs || collected):
	case collected && made.After(last.Made):
		if _, err := in.keepBeside(file.Name, found, "is now the later version. The earlier"); err != nil {
			return err
		}
	default:
		why := "was changed there, and stays. What was sent"
		if collected {
			why = "is from a later hand-in, and stays. This version"
		}
		kept, err := in.keepBeside(file.Name, file.Data, why)
		if kept {
			in.files++
		}
		return err
	}
	in.write(file)
	in.ledger.Files[file.Name] = placed{digest, made}
	in.files++
	return nil
}

// planRecord makes progress a union. Only a damaged record gives way to another.
func (in *intake) planRecord(file workspace.File, found []byte, present bool) {
	sound := func(data []byte) bool {
		_, err := progress.DecodeSubmission(file.Name, data)
		return err == nil
	}
	if len(file.Data) > largestRecord {
		in.note("Left out %s: it is too large for a record of progress.", file.Name)
	} else if !present || found != nil && !sound(found) && sound(file.Data) {
		in.write(file)
		in.records++
	}
}

// workIn reports whether a file is other than the teacher gave it, and whether it is a notebook that has been run.
func (in *intake) workIn(name string, data []byte) (edits, outputs bool) {
	if path.Ext(name) != ".ipynb" {
		given, err := in.folder.read(workspace.TextName(name), len(data))
		return err != nil || !bytes.Equal(given, data), false
	}
	nb, err := notebook.Decode(data)
	if err != nil {
		return true, false
	}
	return !in.handout.Gave(nb.Lesson, nb), slices.ContainsFunc(nb.Cells, func(c notebook.Cell) bool { return len(c.Outputs) > 0 })
}

// keepBeside keeps another version of a file, unless that is done. Its name follows from its content, so each is kept once.
func (in *intake) keepBeside(name string, data []byte, why string) (kept bool, err error) {
	digest, extension := answers.Digest(data), path.Ext(name)
	for digits := 6; digits <= len(digest); digits++ {
		beside := strings.TrimSuffix(name, extension) + ".version-" + digest[:digits] + extension
		found, present, err := in.read(beside)
		switch {
		case err != nil:
			return false, err
		case present && !bytes.Equal(found, data):
			continue
		case !present:
			in.write(workspace.File{Name: beside, Data: data})
		}
		in.note("%s/%s %s is in %s.", in.where, name, why, path.Base(beside))
		return !present, nil
	}
	return false, fmt.Errorf("%s has no free name for another version of %s; move some away", in.where, name)
}

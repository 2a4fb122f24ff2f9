package workshop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// Receipt says what was new in one hand-in.
type Receipt struct {
	Path, Name, Folder string
	Files, Records     int // Records are those of progress
}

// Collect takes hand-ins, and workspaces that were copied or zipped by hand, into their owners' folders.
// One that is refused changes nothing and stops no other, so there may be receipts as well as an error.
func Collect(ctx context.Context, dir string, paths []string, log io.Writer) ([]Receipt, error) {
	r, unlock, err := openLocked(dir)
	if err != nil {
		return nil, err
	}
	defer unlock()
	var receipts []Receipt
	var failures []error
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return receipts, err
		}
		receipt, notes, err := r.collect(path)
		if err != nil {
			failures = append(failures, errors.New(terminal.Line(err.Error())))
			continue
		}
		for _, note := range notes {
			fmt.Fprintln(log, terminal.Line(path+": "+note))
		}
		receipts = append(receipts, receipt)
	}
	return receipts, errors.Join(failures...)
}

func (r *register) collect(path string) (Receipt, []string, error) {
	sent, done, err := parcel.OpenPath(path)
	if err != nil {
		return Receipt{}, nil, err
	}
	defer done()
	p, err := r.sender(path, sent)
	if err != nil {
		return Receipt{}, nil, err
	}
	in, err := r.takeIn(p, sent)
	if err != nil {
		return Receipt{}, nil, fmt.Errorf("%s was not collected for %s: %w", path, p.Name, err)
	}
	return Receipt{path, p.Name, p.path(), in.files, in.records}, in.notes, nil
}

// sender goes by what was handed out, and never by a name.
func (r *register) sender(path string, sent *parcel.Parcel) (*participant, error) {
	data, err := sent.Read(parcel.HandoutPath)
	var h *workspace.Handout
	if err == nil {
		h, err = workspace.DecodeHandout(path+": "+parcel.HandoutPath, data)
	}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, stored.ErrDamaged) {
		data, _ = sent.Read(answers.Path)
		if h = workspace.HandoutOfAnswers(data); h == nil {
			return nil, fmt.Errorf("%s has no usable %s to say whose it is; ask for `iqbook handin` to be run on the workspace that you handed out", path, parcel.HandoutPath)
		}
	} else if err != nil {
		return nil, err
	}
	p := r.ownerOf(h)
	if p == nil {
		return nil, fmt.Errorf("%s is not from the handout of anyone in this workshop; check --dir, and that its sender has not been removed", path)
	}
	return p, nil
}

func (r *register) takeIn(p *participant, sent *parcel.Parcel) (*intake, error) {
	f, err := r.openFolder(p)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is gone; run `iqbook workshop new` again, and then this", p.path())
	} else if err != nil {
		return nil, err
	}
	defer f.close()
	in := &intake{folder: f, where: p.path(), handout: r.issuedTo(p)}
	if in.ledger, err = r.loadLedger(p); err != nil {
		return nil, err
	}
	files, notes, err := in.handout.WorkIn(sent)
	if err != nil {
		return nil, err
	}
	in.notes = notes
	fromBrowser, err := in.browserWork(sent)
	if err != nil {
		return nil, err
	}
	files = append(files, fromBrowser...)
	for _, file := range files {
		made := sent.Made
		if sent.Kind != parcel.Handin {
			made = sent.Modified(file.Name)
		}
		if err := in.plan(file, made); err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(files, func(file workspace.File) bool { return workspace.IsProgress(file.Name) }) {
		if sent.Kind == parcel.Handout && in.files == 0 {
			return nil, errors.New("it is the handout, and holds no work; ask for the file that `iqbook handin` makes")
		}
		if sent.Kind != parcel.Handin {
			in.note("It has no progress, so no flag in it counts. If the hidden .iqbook was left out, ask for the file that `iqbook handin` makes.")
		} else if err := f.makeDirs(progressDir); err != nil { // which tells troubles that none was lost
			return nil, err
		}
	}
	if err := f.put(in.writes); err != nil {
		return nil, err
	}
	return in, r.saveLedger(p, in.ledger)
}

// browserWork returns a browser's progress, and the handed-out notebooks with its edits.
func (in *intake) browserWork(sent *parcel.Parcel) (files []workspace.File, err error) {
	data, err := sent.Work()
	if err != nil || data == nil {
		return nil, err
	}
	records, err := work.Decode("work.json", data)
	if err != nil {
		return nil, err
	}
	for _, name := range records.Lessons() {
		if _, offered := in.handout.Lessons[name]; !offered {
			in.note("Left out the work on %s, which is no lesson of this workshop.", name)
			continue
		}
		progress := records.Progress(name)
		for _, file := range slices.Sorted(maps.Keys(progress)) {
			files = append(files, workspace.File{Name: file, Data: []byte(progress[file])})
		}
		h, err := in.folder.handout()
		text, _ := in.folder.read(workspace.TextName(name+".ipynb"), parcel.LargestFile)
		nb, unreadable := notebook.Decode(text)
		if err != nil || unreadable != nil || h.NotebookName(name) == "" {
			return nil, fmt.Errorf("%s lacks the lesson %s as you handed it out; run `iqbook workshop new` again, and then this", in.where, name)
		}
		unedited := nb.Fingerprint()
		if nb.Apply(records); nb.Fingerprint() == unedited {
			continue
		}
		if text, err = nb.Encode(); err != nil {
			return nil, err
		}
		files = append(files, workspace.File{Name: h.NotebookName(name), Data: text})
	}
	return files, nil
}

// ledger remembers what [Collect] put in a folder, to tell it from what was done there.
type ledger struct {
	Files map[string]placed `json:"files"`
}

type placed struct {
	SHA256 string    `json:"sha256"`
	Made   time.Time `json:"made"` // by the learner's clock
}

func ledgerPath(p *participant) string { return teacherDir + "/collected/" + p.Folder + ".json" }

// loadLedger returns an empty one in place of one that is lost: then no file is replaced.
func (r *register) loadLedger(p *participant) (l ledger, err error) {
	err = stored.Collected.Load(r.path(ledgerPath(p)), &l, "delete it, which loses no work")
	if l.Files == nil {
		l.Files = map[string]placed{}
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return l, err
}

func (r *register) saveLedger(p *participant, l ledger) error {
	data, err := stored.Collected.Encode(l)
	if err = errors.Join(err, os.MkdirAll(filepath.Dir(r.path(ledgerPath(p))), 0o700)); err != nil {
		return err
	}
	return r.writePrivate(ledgerPath(p), data)
}

package workshop

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

var progressDir = path.Clean(progress.Folder(""))

const (
	largestHandout = 4 << 20 // bytes of its record
	nestingDepth   = 3       // how far down a folder that was copied back is looked for
)

// troubles says what is wrong with a participant's folder that may cost them marks or lessons, each with its way out.
func (r *register) troubles(f *folder, p *participant) (notes []string) {
	say := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	const (
		mend   = "run `iqbook workshop new` again"
		handin = "ask for the file that `iqbook handin` makes, and give it to `iqbook workshop collect`"
	)
	budget := mostEntries
	if inner := f.nested(".", nestingDepth, &budget); inner != "" {
		say("%s/%s is a workspace that was copied in too deep, and is not graded. Give that folder to `iqbook workshop collect`, and then delete it.", p.path(), inner)
	}
	h, err := f.handout()
	switch missing, _ := f.lacks(progressDir); {
	case err != nil && missing:
		say("%s has no usable %s and no progress, as when a copy leaves out the hidden .iqbook. To mend it, %s; for the work of %s, %s.", p.path(), parcel.HandoutPath, mend, p.Name, handin)
	case err != nil:
		say("%s has no usable %s. To restore it, %s.", p.path(), parcel.HandoutPath, mend)
	case !r.issuedTo(p).SameSeat(h):
		whose := "another workshop"
		if owner := r.ownerOf(h); owner != nil {
			whose = owner.Name
		}
		say("%s holds a workspace of %s. Move it away, %s, and give what you moved to `iqbook workshop collect`.", p.path(), whose, mend)
	default:
		if lost := r.lessonsLost(f, h); lost != nil {
			say("%s lacks %s, as when an older copy is put over it. To restore that, %s; `iqbook workshop collect` takes work in without this.", p.path(), strings.Join(lost, " and "), mend)
		}
		// `lab` leaves state.json, so without it the notebook was edited elsewhere.
		if unopened, _ := f.lacks(".iqbook/state.json"); missing && unopened && f.hasEdits(r.issuedTo(p)) {
			say("%s has an edited notebook and no progress. If it was copied without the hidden .iqbook, %s.", p.path(), handin)
		}
	}
	return notes
}

func (f *folder) handout() (*workspace.Handout, error) {
	data, err := f.read(parcel.HandoutPath, largestHandout)
	if err != nil {
		return nil, err
	}
	return workspace.DecodeHandout(parcel.HandoutPath, data)
}

// nested returns a workspace below dir, or "". It looks at no more than budget names.
func (f *folder) nested(dir string, depth int, budget *int) string {
	names, _ := f.list(dir) // what is no folder holds none
	for _, name := range slices.Sorted(slices.Values(names)) {
		inner := path.Join(dir, name)
		if *budget--; *budget < 0 || depth == 0 {
			break
		}
		if info, err := f.Lstat(inner); err != nil || !info.IsDir() || name[0] == '.' {
			continue
		}
		for _, mark := range []string{parcel.HandoutPath, answers.Path} {
			if _, err := f.Lstat(path.Join(inner, mark)); err == nil {
				return inner
			}
		}
		if found := f.nested(inner, depth-1, budget); found != "" {
			return found
		}
	}
	return ""
}

// lessonsLost returns the workshop's lessons that the folder's handout, or its answers, do not have.
func (r *register) lessonsLost(f *folder, h *workspace.Handout) (lost []string) {
	data, _ := f.read(answers.Path, largestHandout) // if it is lost, `lab` writes it again
	answered := workspace.HandoutOfAnswers(data)
	for name := range r.Lessons {
		if h.Lessons[name].Answer == "" || answered != nil && answered.Lessons[name].Answer == "" {
			lost = append(lost, "the lesson "+name)
		}
	}
	slices.Sort(lost)
	return lost
}

func (f *folder) hasEdits(h *workspace.Handout) bool {
	names, _ := f.list(".")
	return slices.ContainsFunc(names, func(name string) bool {
		if path.Ext(name) != ".ipynb" {
			return false
		}
		data, _ := f.read(name, parcel.LargestFile)
		nb, err := notebook.Decode(data)
		return err == nil && !h.Gave(nb.Lesson, nb)
	})
}

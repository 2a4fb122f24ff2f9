package workspace

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/parcel"
)

// A hand-in is to be small enough to upload, so files other than notebooks have these limits.
const (
	largestOwnFile = 16 << 20
	largestOwnSum  = 64 << 20
)

// IsProgress reports whether a name in a workspace is that of a record of progress.
func IsProgress(name string) bool {
	matched, _ := path.Match(progressDir+"/[^.]*/[^.]*.json", name) // the pattern is sound
	return matched
}

// WorkIn reads what is the learner's own in a copy of their workspace: progress, and the files that are
// neither hidden nor, whatever they hold, in the place of the handout's captures. Notes say what else was left out.
func (h *Handout) WorkIn(p *parcel.Parcel) (files []File, notes []string, err error) {
	leave := func(name, why string) { notes = append(notes, fmt.Sprintf("Left out %s: %s.", name, why)) }
	excluded := []string{answers.Path}
	for _, l := range h.Lessons {
		excluded = slices.AppendSeq(excluded, maps.Keys(l.Captures))
	}
	for _, name := range p.Names() {
		if inner, nested := strings.CutSuffix(name, "/"+handoutPath); nested {
			leave(inner, "it is a workspace of its own, so name that folder by itself")
			excluded = append(excluded, inner)
		}
	}
	own := func(name string) bool {
		return !strings.Contains("/"+name, "/.") && !slices.ContainsFunc(excluded, func(top string) bool { return within(name, top) })
	}
	for _, name := range p.Skipped {
		if own(name) || name == privateDir || within(name, progressDir) {
			leave(name, "it is a link, or has a name that not every system allows")
		}
	}
	var sum int64
	for _, name := range p.Names() {
		switch size, extension := p.Size(name), strings.ToLower(path.Ext(name)); {
		case IsProgress(name):
		case !own(name):
			continue
		case extension == ".ipynb":
		case extension == ".zip": // or each hand-in would hold the one before
			leave(name, "it is an archive")
			continue
		case size > largestOwnFile || sum+size > largestOwnSum:
			leave(name, fmt.Sprintf("beside notebooks, there is room for %d MB a file and %d MB in all", largestOwnFile>>20, largestOwnSum>>20))
			continue
		default:
			sum += size
		}
		data, err := p.Read(name)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, File{Name: name, Data: data})
	}
	return files, notes, nil
}

// Handin returns the files of a hand-in from the workspace in dir, which it does not change.
func Handin(dir string) (files []File, notes []string, err error) {
	h, err := LoadHandout(dir)
	if err != nil {
		return nil, nil, err
	} else if h == nil {
		return nil, nil, fmt.Errorf("%s is not a workshop's workspace; give --dir the folder that you unpacked, or were given", dir)
	}
	p, done, err := parcel.OpenPath(dir)
	if err != nil {
		return nil, nil, err
	}
	defer done()
	record, err := p.Read(handoutPath)
	if err != nil {
		return nil, nil, err
	}
	files, notes, err = h.WorkIn(p)
	files = slices.DeleteFunc(files, func(file File) bool {
		found, _ := HashFile(h.textPath(file.Name))
		return slices.Contains(h.PageNames, file.Name) && found == answers.Digest(file.Data)
	})
	return append(files, File{Name: handoutPath, Data: record}), notes, err
}

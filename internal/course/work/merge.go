package work

import (
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/base/stored"
)

// Gains returns the records to store so that r holds all of loaded too. It replaces no edit:
// two versions of a cell are both kept, and [Records.Arrange] puts the later in place.
// A cell that has been reset takes the loaded version, since a file is the way to undo that.
func (r Records) Gains(loaded Records) Records {
	gains := Records{}
	for _, lesson := range loaded.Lessons() {
		for _, name := range loaded.in(progressFolder, lesson) {
			if r[name] == "" {
				gains[name] = loaded[name]
			}
		}
		own, theirs := r.edits(lesson), loaded.edits(lesson)
		for _, e := range theirs {
			if slices.ContainsFunc(own, func(mine Edit) bool { return mine.Cell == e.Cell && mine.Added == e.Added && mine.Source == e.Source }) {
				continue
			}
			name := e.record
			if r[name] != "" {
				name = nameOf(cellsFolder, lesson, answers.Digest([]byte(loaded[name]))[:16]+".json")
			}
			gains[name] = loaded[e.record]
			if last := latest(own, e); last.undone() && latest(theirs, e) == e && e.Time <= last.Time {
				e.Time = last.Time + 1
				data, _ := stored.Work.Encode(e) // strings always can be
				gains[name] = string(data)
			}
		}
		// The numbers written in a "your turn" are those of one capture, so the capture goes with the cell.
		if key := loaded.Key(lesson); key != "" && key != r.Key(lesson) && (r.Key(lesson) == "" || lastTurn(theirs) > lastTurn(own)) {
			gains[keyName(lesson)] = loaded[keyName(lesson)]
		}
	}
	return gains
}

// latest returns the first of the edits that is a version of the same cell as e, or none.
func latest(edits []Edit, e Edit) Edit {
	if at := slices.IndexFunc(edits, func(other Edit) bool { return other.Cell == e.Cell && other.Added == e.Added }); at >= 0 {
		return edits[at]
	}
	return Edit{}
}

// TookTurn reports whether the lesson's "your turn" has been worked on.
func (r Records) TookTurn(lesson string) bool { return lastTurn(r.edits(lesson)) > 0 }

// lastTurn returns the time of the last change to a "your turn", or 0.
func lastTurn(edits []Edit) (time int64) {
	for _, e := range edits {
		if e.Exercise == report.YourTurn && !e.undone() {
			time = max(time, e.Time)
		}
	}
	return time
}

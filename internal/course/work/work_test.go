package work

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/base/stored"
)

var (
	drawing  = Cell{Original: "show.Wave(wave[:100], \"The first 100 numbers\", height)"}
	exercise = Cell{Original: "func hold() {}", Exercise: "hold"}
	turn     = Cell{Original: "submit()", Exercise: report.YourTurn}
)

func recordsOf(edits ...Edit) Records {
	records := Records{}
	for i, e := range edits {
		data, _ := stored.Work.Encode(e)
		records[fmt.Sprintf("cells/toy/%d.json", i)] = string(data)
	}
	return records
}

// sketch writes each cell's text, with * if its lesson has changed, and its other versions in brackets.
func sketch(r Records, cells ...Cell) string {
	var parts []string
	for _, p := range r.Arrange("toy", cells) {
		text := p.Source + map[bool]string{true: "*"}[p.Changed]
		for _, other := range p.Others {
			text += "(" + other.Source + ")"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " | ")
}

func TestEditsFindTheirCells(t *testing.T) {
	mine := recordsOf(Edit{Cell: drawing, Source: "A"}, Edit{Cell: exercise, Source: "B"}, Edit{Cell: drawing, Added: "2", Source: "D"}, Edit{Cell: drawing, Added: "1", Source: "C"})
	revised := Cell{Original: strings.Replace(drawing.Original, "height", "height, show.Dots()", 1)}
	for want, cells := range map[string][]Cell{
		"A | C | D | B":            {drawing, exercise},
		"B | new | A | C | D":      {exercise, {Original: "new"}, drawing},
		"A* | C | D | B*":          {revised, {Original: "all new", Exercise: "hold"}},
		"x(B) | y wave(A) | C | D": {{Original: "x"}, {Original: "y wave"}},
	} {
		if got := sketch(mine, cells...); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	same, second := Cell{Original: "same"}, Cell{Original: "same", Twin: 1}
	if got := sketch(recordsOf(Edit{Cell: second, Source: "A"}), same, second); got != "same | A" {
		t.Errorf("of two cells alike, got %q", got)
	}
}

func TestAResetCellFollowsItsLesson(t *testing.T) {
	mine := recordsOf(Edit{Cell: exercise, Source: "old", Time: 1}, Edit{Cell: exercise, Source: exercise.Original, Time: 2})
	if got := sketch(mine, Cell{Original: "new", Exercise: "hold"}); got != "new(old)" {
		t.Errorf("got %q", got)
	}
}

func TestLoadingAFileUndoesAReset(t *testing.T) {
	mine := recordsOf(Edit{Cell: exercise, Source: exercise.Original, Time: 9})
	maps.Copy(mine, mine.Gains(recordsOf(Edit{Cell: exercise, Source: "last", Time: 2}, Edit{Cell: exercise, Source: "first", Time: 1})))
	if got := sketch(mine, exercise); got != "last(first)" {
		t.Errorf("got %q", got)
	}
}

func TestNoEditIsLostInAnyLessonOrAnyMerge(t *testing.T) {
	cell := rapid.SampledFrom([]Cell{drawing, exercise, turn, {Original: "show.Wave(wave[:100], height)"}})
	edits := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Edit {
		return Edit{
			Cell: cell.Draw(t, "cell"), Added: rapid.SampledFrom([]string{"", "", "a", "b"}).Draw(t, "added"),
			Source: rapid.StringMatching(`<[a-c]{2}>`).Draw(t, "source"), Time: rapid.Int64Range(0, 3).Draw(t, "time"),
		}
	}), 0, 6)
	rapid.Check(t, func(t *rapid.T) {
		here, there := edits.Draw(t, "here"), edits.Draw(t, "there")
		file, _ := recordsOf(there...).Encode()
		loaded, err := Decode("file", file)
		if err != nil {
			t.Fatal(err)
		}
		merged := recordsOf(here...)
		maps.Copy(merged, merged.Gains(loaded))
		shown := sketch(merged, rapid.SliceOfN(cell, 1, 4).Draw(t, "lesson")...)
		for _, e := range slices.Concat(here, there) {
			if !strings.Contains(shown, e.Source) {
				t.Fatalf("%s is not in %s", e.Source, shown)
			}
		}
		if again := merged.Gains(loaded); len(again) > 0 {
			t.Fatalf("a second load adds %v", again)
		}
	})
}

func TestAPersonalCaptureGoesWithTheLaterTurn(t *testing.T) {
	with := func(key string, edits ...Edit) Records {
		r := recordsOf(edits...)
		maps.Copy(r, KeyRecord("toy", key))
		return r
	}
	early, late := Edit{Cell: turn, Source: "A", Time: 1}, Edit{Cell: turn, Source: "B", Time: 2}
	for i, test := range []struct {
		here, there Records
		want        string
	}{
		{Records{}, with("there"), "there"},
		{with("here"), with("there"), "here"},
		{with("here", early), with("there", late), "there"},
		{with("here", late), with("there", early), "here"},
	} {
		if maps.Copy(test.here, test.here.Gains(test.there)); test.here.Key("toy") != test.want {
			t.Errorf("case %d keeps the key from %s", i, test.here.Key("toy"))
		}
	}
}

// version1 is as the first site saved it.
const version1 = `{"version": 1, "records": {
	"cells/toy/k.json": {"version":1,"original":"func hold() {}","exercise":"hold","added":"","source":"mine","time":1798740000000},
	"keys/toy/key.json": {"version": 1, "key": "K"},
	"progress/toy/flag.json": {"version": 1, "time": "2026-12-31T18:00:00Z", "submitted": "flag{toy}"}}}`

func TestVersion1Opens(t *testing.T) {
	r, err := Decode("file", []byte("\ufeff"+version1))
	if err != nil || sketch(r, exercise) != "mine" || r.Key("toy") != "K" || !strings.Contains(r.Progress("toy")[".iqbook/progress/toy/flag.json"], "flag{toy}") {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestABadFileIsRefusedByName(t *testing.T) {
	for file, cause := range map[string]string{
		"":                         "not saved work",
		version1[:200]:             "not saved work",
		`{"version":1,"cells":[]}`: "not saved work",
		`{"version":2}`:            "update iqbook",
		strings.Replace(version1, "progress/toy", "progress/..", 1):   "nothing has such a name",
		strings.Replace(version1, `"source":"mine"`, `"source":3`, 1): "cells/toy/k.json is damaged",
		strings.Repeat(" ", LargestFile+1):                            "too large",
	} {
		if _, err := Decode("my.json", []byte(file)); err == nil || !strings.Contains(err.Error(), "my.json") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40q gave %v, want %q", file, err, cause)
		}
	}
}

func FuzzWhatLoadsSavesAgain(f *testing.F) {
	f.Add([]byte(version1))
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := Decode("file", file)
		if err != nil {
			return
		}
		r.Arrange("toy", []Cell{drawing})
		saved, err := r.Encode()
		again, decodeErr := Decode("file", saved)
		if err = errors.Join(err, decodeErr); err != nil || !json.Valid(saved) || len(again) != len(r) {
			t.Errorf("%v became %v, %v", r, again, err)
		}
	})
}

//go:build js

package main

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// opener returns a cell that takes a first look at a capture that was dropped on the page.
// The decoders of sound are downloaded only if its name asks; under another name, the error tells what to import.
func opener(name string) string {
	decoders := ""
	if slices.Contains([]string{".flac", ".mp3", ".ogg", ".oga"}, strings.ToLower(path.Ext(name))) {
		decoders = fmt.Sprintf("\t_ %q\n", soundfile.Import)
	}
	return fmt.Sprintf(firstLook, decoders, droppedFolder+name)
}

const firstLook = `import (
	"github.com/iqbook/iqbook/pkg/capture"
%s	"github.com/iqbook/iqbook/pkg/exercise"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/show"
)

%%%%
myCapture := %q
known := capture.Options{} // for what a command takes as --format and --rate, write Format: "cu8", Rate: 250e3
start, count := 0, 1_000_000 // the samples to look at
file := exercise.Must(capture.OpenAs(myCapture, known, capture.Options{}))
defer file.Close()
show.Text("%%v", file.Report())

var report identify.Report
if x, err := file.IQ(start, count); err == nil {
	show.Spectrogram(x, "Your capture", show.Rate(file.Rate))
	report = exercise.Must(identify.Analyse(context.Background(), x, identify.Known{Rate: file.Rate}))
} else { // it is real, as a sound is
	x := exercise.Must(file.Real(start, count))
	show.Spectrogram(x, "Your capture", show.Rate(file.Rate))
	report = exercise.Must(identify.Analyse(context.Background(), x, identify.Known{Rate: file.Rate}))
}
findings := report.Findings
if len(report.Signals) > 0 {
	findings = append(findings, report.Signals[0].Findings...)
}
var rows [][]any
for _, f := range findings {
	rows = append(rows, []any{f.What, f.Value, f.Evidence})
}
show.Table([]string{"What", "Answer", "Evidence"}, rows)`

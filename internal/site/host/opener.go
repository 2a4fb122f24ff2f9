//go:build js

package main

import "fmt"

// opener returns a cell that takes a first look at a capture that was dropped on the page.
func opener(name string) string { return fmt.Sprintf(firstLook, droppedFolder+name) }

const firstLook = `import (
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/exercise"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/show"
)

const myCapture = %q

func firstLook[T dsp.Sample](x []T, rate float64) {
	show.Spectrogram(x, "Your capture", show.Rate(rate))
	report := exercise.Must(identify.Analyse(context.Background(), x, identify.Known{Rate: rate}))
	findings := report.Findings
	if len(report.Signals) > 0 {
		findings = append(findings, report.Signals[0].Findings...)
	}
	var rows [][]any
	for _, f := range findings {
		rows = append(rows, []any{f.What, f.Value, f.Evidence})
	}
	show.Table([]string{"What", "Answer", "Evidence"}, rows)
}

%%%%
known := capture.Options{} // say what you know, such as Format: "cu8", Rate: 250e3
start, count := 0, 1_000_000 // the samples to look at
file := exercise.Must(capture.OpenAs(myCapture, known, capture.Options{}))
defer file.Close()
show.Text("%%v", file.Report())
if x, err := file.IQ(start, count); err == nil {
	firstLook(x, file.Rate)
} else {
	firstLook(exercise.Must(file.Real(start, count)), file.Rate)
}`

//go:build linux

package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/tabwriter"
)

// result is what a row found.
type result struct {
	title    string
	figures  [][2]string // who, and what was measured
	verdicts []verdict
}

// verdict is a number beside its target.
type verdict struct {
	what   string
	value  float64
	target target
}

// target is a bound on a number. The zero value is none.
type target struct {
	text  string
	metBy func(float64) bool
}

func atLeast(bound float64) target {
	return target{fmt.Sprint("at least ", bound), func(v float64) bool { return v >= bound }}
}

func atMost(bound float64) target {
	return target{fmt.Sprint("at most ", bound), func(v float64) bool { return v <= bound }}
}

func (r *result) figure(who, format string, args ...any) {
	r.figures = append(r.figures, [2]string{who, fmt.Sprintf(format, args...)})
}

func (r *result) judge(what string, value float64, t target) {
	r.verdicts = append(r.verdicts, verdict{what, value, t})
}

func (v verdict) missed() bool { return v.target.metBy != nil && !v.target.metBy(v.value) }

func (r *result) met() bool { return !slices.ContainsFunc(r.verdicts, verdict.missed) }

func (r *result) print(w io.Writer, name string) {
	fmt.Fprintf(w, "\n%s: %s\n", name, r.title)
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range r.figures {
		fmt.Fprintf(columns, "    %s\t%s\n", f[0], f[1])
	}
	_ = columns.Flush() // there is nowhere else to report to
	for _, v := range r.verdicts {
		outcome := "target " + v.target.text + "\tmet"
		if v.target.metBy == nil {
			outcome = "no target\t"
		} else if v.missed() {
			outcome = "target " + v.target.text + "\tMISSED"
		}
		fmt.Fprintf(columns, "  = %s\t%s\t%s\n", v.what, strconv.FormatFloat(v.value, 'g', 4, 64), outcome)
	}
	_ = columns.Flush()
}

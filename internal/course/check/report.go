package check

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/internal/system/terminal"
)

// Report is what `check --json` prints.
type Report struct {
	Passed    bool    `json:"passed"`
	Seed      *uint64 `json:"seed,string"` // of a fresh run; a string, as it is too large for JavaScript
	Notebooks []Entry `json:"notebooks"`
}

// Entry is a [Result] for programs to read. What does not apply is null.
type Entry struct {
	Name    string   `json:"name"`
	Passed  bool     `json:"passed"`
	Flag    *string  `json:"flag"`
	Fixed   bool     `json:"fixed"` // no fresh flag was sent through it
	Notes   []string `json:"notes"`
	Error   *string  `json:"error"`
	Cell    *int     `json:"cell"` // the one at fault, from 1
	Seconds float64  `json:"seconds"`

	atFault bool // it ran and failed, as opposed to not running
}

// NewReport sums up a run with these options.
func NewReport(results []Result, opts Options) Report {
	report := Report{Passed: true}
	if opts.Fresh {
		report.Seed = &opts.Seed
	}
	for _, r := range results {
		e := Entry{Name: r.Job.Name, Passed: r.Err == nil, Fixed: !r.Job.Fresh, Notes: []string{}, Seconds: float64(r.Took.Milliseconds()) / 1000}
		if r.Job.Note != "" {
			e.Notes = append(e.Notes, r.Job.Note)
		}
		e.Notes = append(e.Notes, r.Notes...)
		if r.Flag != "" {
			e.Flag = &r.Flag
		}
		if r.Err != nil {
			report.Passed, e.Error = false, new(r.Err.Error())
		}
		if failure, ok := errors.AsType[*Failure](r.Err); ok {
			if e.atFault = true; failure.Cell > 0 {
				e.Cell = &failure.Cell
			}
		}
		report.Notebooks = append(report.Notebooks, e)
	}
	return report
}

type (
	junitSuite struct {
		Name     string      `xml:"name,attr"`
		Tests    int         `xml:"tests,attr"`
		Failures int         `xml:"failures,attr"`
		Errors   int         `xml:"errors,attr"`
		Cases    []junitCase `xml:"testcase"`
	}
	junitCase struct {
		Name    string      `xml:"name,attr"`
		Class   string      `xml:"classname,attr"`
		Seconds string      `xml:"time,attr"`
		Failure *junitFault `xml:"failure"`
		Error   *junitFault `xml:"error"`
		Notes   string      `xml:"system-out,omitempty"`
	}
	junitFault struct {
		Message string `xml:"message,attr"`
		Detail  string `xml:",chardata"`
	}
)

// JUnit returns the report as JUnit XML, with a test case for each notebook.
func (r Report) JUnit() ([]byte, error) {
	suite := junitSuite{Name: "iqbook check", Tests: len(r.Notebooks)}
	for _, e := range r.Notebooks {
		c := junitCase{Name: terminal.Line(e.Name), Class: "iqbook", Seconds: fmt.Sprintf("%.3f", e.Seconds), Notes: terminal.Text(strings.Join(e.Notes, "\n"))}
		if e.Error != nil {
			fault := &junitFault{Detail: terminal.Text(*e.Error)}
			fault.Message, _, _ = strings.Cut(fault.Detail, "\n")
			if e.atFault {
				c.Failure = fault
				suite.Failures++
			} else {
				c.Error = fault
				suite.Errors++
			}
		}
		suite.Cases = append(suite.Cases, c)
	}
	data, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: suite}, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, data), err
}

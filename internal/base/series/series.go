// Package series holds what the readers of tables and arrays share: what the
// names of columns and variables mean, and the rate that a list of times gives.
package series

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/plain"
)

// Found describes the samples that a reader has written, frame by frame.
type Found struct {
	datatype.Signal
	MaybeIQ           bool   // nothing says what two real channels are
	RateFrom          string // for people
	Details, Warnings []string
}

// Note adds a detail.
func (f *Found) Note(format string, args ...any) {
	f.Details = append(f.Details, fmt.Sprintf(format, args...))
}

// Warn adds a warning.
func (f *Found) Warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// A Role is what a name says that its numbers are.
type Role int

// The first five are lists, and the rest single numbers.
const (
	Unknown Role = iota
	I
	Q
	Time
	Index
	Rate
	Interval
	Tuning
)

// Words splits a name at all but letters and where a capital follows a small
// letter, and returns the parts in lower case.
func Words(name string) []string {
	var spaced strings.Builder
	var last rune
	for _, r := range name {
		if 'a' <= last && last <= 'z' && 'A' <= r && r <= 'Z' {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		last = r
	}
	return strings.FieldsFunc(strings.ToLower(spaced.String()), func(r rune) bool { return !unicode.IsLetter(r) })
}

func among(list string, words ...string) bool {
	known := strings.Fields(list)
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(known, word) })
}

// OfList tells the role of a column or an array.
func OfList(name string) Role {
	words := Words(name)
	joined := strings.Join(words, "")
	i := among("i re real inphase idata datai", words...) || strings.HasPrefix(joined, "inphase")
	q := among("q im imag imaginary quadrature qdata dataq", words...)
	switch {
	case len(words) == 0 || i && q:
		return Unknown
	case i:
		return I
	case q:
		return Q
	case among("t time times timestamp tout second seconds zeit temps tiempo tempo", words[0]):
		return Time
	case among("index idx sequence", words[0]):
		return Index
	}
	return Unknown
}

// OfNumber tells the role of a single number.
func OfNumber(name string) Role {
	switch joined := strings.TrimSuffix(strings.Join(Words(name), ""), "hz"); {
	case among("fs sr rate srate fsamp samprate samplerate samplingrate samplefrequency samplingfrequency samplingfreq", joined):
		return Rate
	case among("dt xdelta xinc xincrement tinc tinterval increment sampleinterval samplinginterval sampleperiod", joined):
		return Interval
	case among("fc centerfreq centrefreq centerfrequency centrefrequency inputcenter", joined):
		return Tuning
	}
	return Unknown
}

// Tolerated bounds of a rate or a tuning, in hertz. Beyond them a number means something else.
const (
	lowestHertz  = 1e-9
	highestHertz = 1e15
)

// Take keeps a number, in hertz or seconds, if its name makes it the rate or
// the tuning and none came before.
func (f *Found) Take(name string, value float64) {
	role := OfNumber(name)
	if role == Interval {
		role, value = Rate, roundest(1/value, floatSlack)
	}
	switch {
	case !(value >= lowestHertz && value <= highestHertz):
	case role == Rate && f.Rate == 0:
		f.Rate, f.RateFrom = value, fmt.Sprintf("from its %.40q", name)
	case role == Tuning && f.Center == nil:
		f.Center = &value
	}
}

// Timed sets the rate from a list of times. A stated rate that agrees is the more exact, and stays.
func (f *Found) Timed(rate float64, from string) {
	const agreement = 1e-3 // a rate is often stated to three or four figures
	switch {
	case !(rate >= lowestHertz && rate <= highestHertz):
		return
	case f.Rate > rate*(1-agreement) && f.Rate < rate*(1+agreement):
		return
	case f.Rate != 0:
		f.Warn("the rate %s is %g, but the times give %g, which is used; --rate gives another", f.RateFrom, plain.Number(f.Rate), plain.Number(rate))
	}
	f.Rate, f.RateFrom = rate, from
}

package pulselist

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

func isOOK(head []byte) bool {
	return startsWith(head, ";pulse data", ";ook ", ";fsk ", ";received ")
}

// ook reads rtl_433's lines of a pulse and a gap. Lines that start with a
// semicolon describe them, and open and close each package.
type ook struct {
	*Envelope
	unit           time.Duration // 0 for a microsecond
	carrier        float64       // the first that was measured
	fsk            bool
	promised, came int // pulses of this package
	short          bool
}

func (o *ook) line(text string) error {
	words := strings.Fields(text)
	switch {
	case len(words) == 0:
		return nil
	case text[0] == ';':
		return o.remark(words[0], strings.Join(words[1:min(2, len(words))], ""))
	case len(words) != 2:
		return notAPair(text)
	}
	for i, word := range words {
		length, err := strconv.ParseFloat(word, 64)
		if err != nil || !(length >= 0) {
			return notAPair(text)
		}
		length *= float64(cmp.Or(o.unit, time.Microsecond)) / float64(time.Microsecond)
		if err := o.add(i == 0, int64(math.Round(min(length, longest)))); err != nil {
			return err
		}
	}
	o.came++
	return nil
}

func notAPair(text string) error {
	return fmt.Errorf("%.40q is not the lengths of a pulse and a gap; mend or delete it", text)
}

func (o *ook) remark(name, value string) (err error) {
	number, _ := strconv.ParseFloat(value, 64)
	switch name {
	case ";timescale":
		if o.unit, err = time.ParseDuration(value); err != nil || o.unit <= 0 {
			return fmt.Errorf("the timescale %.20q is not a time such as 1us; mend it", value)
		}
	case ";centerfreq":
		o.Take("fc", number)
	case ";freq1":
		o.carrier = cmp.Or(o.carrier, number)
	case ";ook", ";fsk", ";end":
		o.fsk = o.fsk || name == ";fsk"
		o.short = o.short || o.came < o.promised
		o.promised, _ = strconv.Atoi(value)
		if o.came = 0; len(o.edges) > 0 {
			return o.rest()
		}
	}
	return nil
}

func (o *ook) finish() error {
	o.Take("fc", o.carrier)
	if o.fsk {
		o.Note("in its FSK packages, on is one frequency and off the other")
	}
	if o.short || o.came < o.promised {
		o.Warn("it is truncated: a package has fewer pulses than it promises")
	}
	return nil
}

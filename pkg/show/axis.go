package show

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// span is a range of values.
type span struct{ low, high float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

// largest keeps the arithmetic on ranges from overflowing.
const largest = 1e150

func drawable(v float64) bool { return math.Abs(v) < largest }

func (s span) valid() bool    { return s.low < s.high && drawable(s.low) && drawable(s.high) }
func (s span) width() float64 { return s.high - s.low }

func (s *span) include(values ...float64) {
	for _, v := range values {
		if !drawable(v) {
			continue
		}
		if v < s.low {
			s.low = v
		}
		if v > s.high {
			s.high = v
		}
	}
}

// padded widens s by a fraction at each end, and gives it a width if it has none to speak of.
func (s span) padded(fraction float64) span {
	if s.low > s.high {
		return span{-1, 1}
	}
	pad := fraction * s.width()
	if size := max(-s.low, s.high); s.width() <= 1e-12*size || size < 1/largest {
		pad = max(size/2, 0.5)
	}
	return span{s.low - pad, s.high + pad}
}

type axis struct {
	span
	label string
	unit  string   // "s" or "Hz", which take a prefix to suit the range; or none
	ticks int      // about how many
	every float64  // ticks fall on multiples of this, if it is not 0
	names []string // of 0, 1, 2, …, in place of numbers
	log   bool     // its span and its data are powers of ten
}

func timeAxis(rate float64) axis {
	if rate > 0 {
		return axis{span: emptySpan, label: "Time", unit: "s"}
	}
	return axis{span: emptySpan, label: "Time (samples)"}
}

func frequencyAxis(rate float64) axis {
	if rate > 0 {
		return axis{span: emptySpan, label: "Frequency", unit: "Hz"}
	}
	return axis{span: emptySpan, label: "Frequency (cycles per sample)"}
}

func plainAxis(label string) axis { return axis{span: emptySpan, label: label} }

// settle applies the caller's label and range, or pads the data's own.
func (a *axis) settle(label string, chosen span, padding float64) {
	if label != "" {
		a.label, a.unit = label, ""
	}
	a.span = a.padded(padding)
	if chosen.valid() {
		a.span = chosen.padded(0)
	}
}

// prefix returns the multiple of the unit in which the axis is marked.
func (a axis) prefix() (size float64, symbol string) {
	switch reach := max(-a.low, a.high); {
	case a.unit == "Hz" && reach >= 2e6:
		return 1e6, "M"
	case a.unit == "Hz" && reach >= 2e3:
		return 1e3, "k"
	case a.unit == "s" && reach < 1e-3:
		return 1e-6, "µ"
	case a.unit == "s" && reach < 1:
		return 1e-3, "m"
	}
	return 1, ""
}

func (a axis) title() string {
	if a.unit == "" {
		return a.label
	}
	_, symbol := a.prefix()
	return a.label + " (" + symbol + a.unit + ")"
}

func (a axis) describe() string {
	if a.names != nil {
		return a.title()
	}
	size, _ := a.prefix()
	rounded := func(v float64) string {
		v, _ = strconv.ParseFloat(fmt.Sprintf("%.3g", a.value(v)/size), 64)
		return fmt.Sprint(v)
	}
	return fmt.Sprintf("%s from %s to %s", a.title(), rounded(a.low), rounded(a.high))
}

// Ticks marks round numbers: steps of 1, 2 or 5 times a power of ten.
func (a axis) Ticks(low, high float64) []plot.Tick {
	if a.log {
		return decadeTicks(low, high)
	}
	var ticks []plot.Tick
	for i, name := range a.names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
	}
	if a.names != nil {
		return ticks
	}
	size, _ := a.prefix()
	step := roundStep((high - low) / float64(a.ticks))
	if a.every > 0 && (high-low)/a.every <= float64(2*a.ticks) {
		step = a.every
	}
	decimals := 0
	for scaled := step / size; decimals < 6 && math.Abs(scaled-math.Round(scaled)) > 1e-3*scaled; scaled *= 10 {
		decimals++
	}
	first := math.Ceil(low/step - 1e-9)
	for i := range int(math.Floor(high/step+1e-9)-first) + 1 {
		value := (first+float64(i))*step + 0
		text := strconv.FormatFloat(value/size, 'f', decimals, 64)
		if value == 0 {
			text = "0"
		} else if step/size < 1e-5 || math.Abs(value/size) >= 1e9 {
			text = strconv.FormatFloat(value/size, 'g', 6, 64)
		}
		ticks = append(ticks, plot.Tick{Value: max(low, min(high, value)), Label: strings.Replace(text, "-", "−", 1)})
	}
	return ticks
}

func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5} {
		if rough <= 1.2*multiple*power {
			return multiple * power
		}
	}
	return 10 * power
}

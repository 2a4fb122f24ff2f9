package exercise

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/show"
)

// Probe marks a test point in a receiver, as on a circuit board. If a message
// goes astray, the [Receiver] check compares the signal here with ours at the
// probe of the same name. Only the first call of each name counts, and outside
// that check it does nothing.
func Probe[T Value](name string, signal T) {
	bench.Lock()
	defer bench.Unlock()
	if bench.live && !slices.ContainsFunc(bench.probes, func(p probe) bool { return p.name == name }) {
		bench.probes = append(bench.probes, probe{name, valuesOf(signal)})
	}
}

type probe struct {
	name string
	values
}

// bench is locked because a receiver that has run out of time is still running.
var bench struct {
	sync.Mutex
	live   bool
	probes []probe
}

// probed returns what run gives to Probe.
func probed(run func()) []probe {
	swap := func(live bool) []probe {
		bench.Lock()
		defer bench.Unlock()
		probes := bench.probes
		bench.live, bench.probes = live, nil
		return probes
	}
	swap(true)
	run()
	return swap(false)
}

// departure is the first place at which a learner's signal is not ours.
type departure struct {
	probe       string // empty if only the message differs
	unwritten   bool   // the probe holds nothing yet
	yours, ours values
	words       string
}

func firstDeparture(x reception) departure {
	var agreed, missing, remarks []string
	d := departure{yours: valuesOf([]byte(x.got)), ours: valuesOf([]byte(x.sent))}
	for _, ours := range x.ours {
		i := slices.IndexFunc(x.yours, func(p probe) bool { return p.name == ours.name })
		if i < 0 {
			missing = append(missing, fmt.Sprintf("%q", ours.name))
			continue
		}
		yours := x.yours[i].values
		gain, alike := yours.resembles(ours.values)
		if !alike {
			d = departure{probe: ours.name, yours: yours, ours: ours.values, unwritten: dsp.Power(yours.list) == 0}
			break
		}
		agreed = append(agreed, fmt.Sprintf("%q", ours.name))
		if math.Abs(gain-1) > closeEnough {
			remarks = append(remarks, fmt.Sprintf("At %q it is %.3g times the size of ours.", ours.name, plain.Number(gain)))
		}
		if len(yours.list) != len(ours.list) {
			remarks = append(remarks, fmt.Sprintf("But at %q it has %d values, and ours has %d.", ours.name, len(yours.list), len(ours.list)))
		}
	}
	var words []string
	if len(agreed) > 0 {
		words = append(append(words, "Your signal matches ours at "+listed(agreed)+"."), remarks...)
	}
	switch {
	case d.unwritten:
		words = append(words, fmt.Sprintf("There is nothing at the probe %q yet: the figure shows what should be there.", d.probe))
	case d.probe != "":
		words = append(words, fmt.Sprintf("It first departs from ours at the probe %q. %s", d.probe, d.how()))
	case x.trouble != "":
	case len(missing) > 0:
		words = append(words, "To find where it goes wrong, call exercise.Probe with "+listed(missing)+", as the blank did.")
	case len(remarks) > 0:
		words = append(words, "If that is not the fault, it is in the last step, after the last probe.")
	default:
		words = append(words, "So the fault is in the last step, after the last probe.")
	}
	d.words = strings.Join(words, " ")
	return d
}

// closeEnough is the share by which two signals may differ, in length or in
// RMS, and be one: sound receivers treat the ends of a capture differently.
const closeEnough = 0.1

// resembles reports whether v is ours but for a positive gain. A single
// number must be equal, and bits, bytes and indices may have no gain.
func (v values) resembles(ours values) (gain float64, alike bool) {
	if ours.scalar {
		const slack = 0.01
		return 1, v.near(ours, slack*cmplx.Abs(ours.list[0]))
	}
	n := min(len(v.list), len(ours.list))
	if math.Abs(float64(len(v.list)-len(ours.list))) > closeEnough*float64(len(ours.list)) {
		return 0, false
	}
	a, b := v.list[:n], ours.list[:n]
	if slices.Equal(a, b) {
		return 1, true
	}
	gain = real(cmplxs.Dot(b, a) / cmplxs.Dot(b, b))
	if ours.discrete {
		gain = 1
	}
	return gain, gain > 0 && cmplxs.Distance(a, dsp.Scale(b, complex(gain, 0)), 2) <= closeEnough*cmplxs.Norm(a, 2)
}

// how says in what way the signal departs.
func (d departure) how() string {
	yours, ours := d.yours.list, d.ours.list
	if d.ours.scalar && d.yours.scalar {
		return fmt.Sprintf("Yours is %s, and ours is %s.", d.yours.format(0, 4), d.ours.format(0, 4))
	}
	like := func(a, b []complex128) bool {
		n := min(len(a), len(b))
		_, alike := values{list: a[:n]}.resembles(values{list: b[:n]})
		return alike && 2*n > len(ours)
	}
	lengths := fmt.Sprintf("Yours has %d values, and ours has %d.", len(yours), len(ours))
	switch gain, scaled := d.yours.resembles(values{list: ours}); {
	case scaled:
		return fmt.Sprintf("Its values are %.3g times ours, and here their size matters.", plain.Number(gain))
	case like(yours, ours):
		return "It starts as ours does. " + lengths
	case like(dsp.Scale(yours, -1), ours):
		return "Every value has the wrong sign."
	case like(dsp.Conj(yours), ours):
		return "I is right, but Q has the wrong sign: it turns the wrong way."
	}
	if lag := d.lag(); lag > 0 && like(yours[lag:], ours) {
		return fmt.Sprintf("It is ours, but late by %d. Have you allowed for a delay?", lag)
	} else if lag < 0 && like(yours, ours[-lag:]) {
		return fmt.Sprintf("It is ours, but early by %d. Have you dropped too much from the start?", -lag)
	}
	if len(yours) != len(ours) {
		return lengths
	}
	return "The figure shows both."
}

// lag returns by how many values yours is late, if it is a shifted copy of ours.
func (d departure) lag() (best int) {
	const furthest, compared = 512, 2048
	most := 0.0
	reach := min(furthest, len(d.yours.list)/2, len(d.ours.list)/2)
	for lag := -reach; lag <= reach; lag++ {
		a, b := d.yours.list[max(lag, 0):], d.ours.list[max(-lag, 0):]
		n := min(len(a), len(b), compared)
		if fit := real(cmplxs.Dot(b[:n], a[:n])) / cmplxs.Norm(a[:n], 2) / cmplxs.Norm(b[:n], 2); fit > most+1e-9 {
			best, most = lag, fit
		}
	}
	return best
}

// draw shows both signals round the first value that is plainly different.
func (d departure) draw() {
	const shown, before = 240, 40
	place, axes := "the probe \""+d.probe+"\"", show.Axes("Index", "Value")
	if d.probe == "" {
		place, axes = "the message", show.Axes("Character", "Byte")
	}
	first := d.yours.firstDifference(d.ours, 2*closeEnough*math.Sqrt(dsp.Power(d.ours.list)))
	if d.probe == "" {
		first = d.yours.firstDifference(d.ours, 0)
	}
	start := max(0, min(first-before, len(d.ours.list)-shown))
	window := func(v values) values {
		v.list = v.list[min(start, len(v.list)):min(start+shown, len(v.list))]
		return v
	}
	yours, ours := window(d.yours), window(d.ours)
	options := append(rangesOf(yours, ours, start), axes, show.Start(start))
	if first >= 0 && !d.unwritten {
		options = append(options, show.MarkX(float64(first), "first departure"))
	}
	drawPair(yours, ours, "Yours at "+place, "Ours at "+place, options)
}

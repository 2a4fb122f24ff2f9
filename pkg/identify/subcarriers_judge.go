package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
)

// Rungs of [cellFit.gain].
const (
	promisingGain     = 0.1 // a sliver that beats noise at all is worth following
	followedGain      = 0.3 // and once it is followed, worth reading in full
	convincingGain    = 0.5 // a burst is believed
	goodGain          = 0.8 // no other way to sharpen a sliver is tried
	rightAlphabetGain = 1.2 // nor any other alphabet
	rightPhaseGain    = 1.3 // nor any other lock
)

// noiseMargin is how far an estimate of noise may be out, as a ratio, before its standard errors are added.
const noiseMargin = 1.2

// fewestSubcarriers keeps out single carriers, whose bins beside DC can take a few values too.
const fewestSubcarriers = 4

// gain is the log of how much likelier the points make a cell than noise would.
// Noise itself, rounded to the points, always scores below 0.
func (r cellFit) gain() float64 {
	const echoPrice = 5 // the log odds that an echo's free delay and gain could win by chance
	gain := math.Log(r.power/r.noise) - math.Log(float64(len(r.alphabet.points))) - echoPrice*float64(r.echoes)/float64(len(r.cells)*len(r.carriers))
	if r.alphabet.name == OOK { // half of its power is a steady tone
		gain -= math.Ln2
	}
	if math.IsNaN(gain) {
		return math.Inf(-1)
	}
	return gain
}

// mostlyOne tells whether nine in ten of the fitting symbols give the same value.
func (r cellFit) mostlyOne(value func(m int) int) bool {
	const (
		nearlyAll  = 0.9 // leaves room for errors; random data has a half at most
		mostJudged = 300 // symbols, to bound the work
	)
	counts, most, total := map[int]int{}, 0, 0
	for m := 1; m < min(len(r.decided), mostJudged); m++ {
		if !r.oddRows[m] {
			v := value(m)
			counts[v]++
			most, total = max(most, counts[v]), total+1
		}
	}
	return float64(most) >= nearlyAll*float64(total)
}

// step names the way from one point to another, whatever the rotation.
func (a binAlphabet) step(from, to uint8) int {
	if a.name == OOK || from == to {
		return int(from ^ to)
	}
	ratio := a.points[to] / a.points[from]
	return 1000*int(math.Round(20*real(ratio))) + int(math.Round(20*imag(ratio)))
}

// liveCarriers counts those that have something of their own to say. Tones and
// sweeps follow from the symbol before. The bins of one pulse follow from one
// another: they agree, or if it moves, they step round evenly.
func (r cellFit) liveCarriers() (live int) {
	var earlier []int
	for j, odd := range r.oddColumns {
		if odd || r.mostlyOne(func(m int) int { return r.alphabet.step(r.decided[m-1][j], r.decided[m][j]) }) {
			continue
		}
		earlier = append(earlier, j)
		// way is the step to the carrier so many back, from the one so many before that.
		way := func(m, back, by int) int {
			at := len(earlier) - 1 - back
			return r.alphabet.step(r.decided[m][earlier[at-by]], r.decided[m][earlier[at]])
		}
		agrees := func(by int) bool { return len(earlier) > by && r.mostlyOne(func(m int) int { return way(m, 0, by) }) }
		stepsOn := len(earlier) > 2 && r.mostlyOne(func(m int) int { return way(m, 0, 1) - way(m, 1, 1) })
		if !agrees(1) && !agrees(2) && !stepsOn {
			live++
		}
	}
	return live
}

// isVaried tells whether the points look like data on several carriers.
func (r cellFit) isVaried() bool {
	const (
		fewestKeyed           = 4    // live carriers, if they are keyed
		fewestLive, oneLiveIn = 3, 3 // pilots and text hold some carriers still, but not nearly all
	)
	live := r.liveCarriers()
	// FSK has one tone on at a time, and a keypad two.
	if r.alphabet.name == OOK && (live < fewestKeyed || r.mostlyOne(func(m int) int { return max(2, list.Count(r.decided[m], 1)) })) {
		return false
	}
	return len(r.carriers) >= fewestSubcarriers && live >= fewestLive && oneLiveIn*live > len(r.carriers)
}

// phasesCluster rules out cells of one size but any phase, which are all fairly near a point of 8-PSK.
func (r cellFit) phasesCluster() bool {
	const leastCoherence = 0.4 // of the stripped cells: 1 on the points, and 0 at any phase
	if r.alphabet.name != PSK8 {
		return true
	}
	steady, sum, count := r.steadied(), 0.0, 0.0
	r.eachFitting(func(m, j int) {
		sum, count = sum+real(r.alphabet.stripped(steady[m][j]/r.gains[j])), count+1
	})
	return sum > leastCoherence*count
}

// convinces wants varied points that are tight, in nearly every symbol.
func (r cellFit) convinces() bool {
	const (
		leastFitting = 0.75 // of the symbols; the rest may be for training
		leastTotal   = 30   // gain over all live cells, to outweigh the many grids that were tried
	)
	rows := list.Count(r.oddRows, false)
	return r.gain() > convincingGain && float64(rows) >= leastFitting*float64(len(r.oddRows)) && r.phasesCluster() && r.isVaried() && r.gain()*float64(r.liveCarriers()*rows) > leastTotal
}

// standsAlone returns the carriers' share of the power, noise apart, and whether
// the other bins are as empty as OFDM leaves them.
func (o *ofdmSearch) standsAlone(r cellFit) (share float64, alone bool) {
	const (
		beyondLuck               = 24        // so many carriers do not all come near points by chance
		fewestEmpty              = 4         // bins, that can show a floor
		leastShare               = 0.8       // of the power, that the carriers must hold
		floorsMissed, distortion = 5, 0.01   // cells may miss by so many times the floor, and this share of the power
		severalCarriers          = 8         // with so many, a tight fit excuses a greater miss
		ripple, spreads, tail    = 1.5, 6, 8 // how far over the floor noise may lift a bin: the fewer the rows, the further
		leak                     = 0.02      // of a carrier's power, that an empty bin may take in
		noiseAllowed             = 1.3       // times the cells' noise, that an empty bin may hold without counting
	)
	g := r.ofdmGrid
	g.first, g.end = max(g.first, -32), min(g.end, 32)
	if g.end <= g.first {
		return 0, false
	}
	all := o.everyCarrier(g)
	var empty []float64
	inUse, elsewhere := 0.0, 0.0
	for j, p := range columnPowers(o.cells(g, all)) {
		if slices.ContainsFunc(r.carriers, func(k int) bool { return (k-all[j])%r.size == 0 }) {
			inUse += p - r.noise
		} else {
			empty, elsewhere = append(empty, p), elsewhere+p-noiseAllowed*r.noise
		}
	}
	share = inUse / (inUse + max(0, elsewhere))
	if len(r.carriers) >= beyondLuck || len(empty) < fewestEmpty {
		return share, share > leastShare
	}
	// A few bins of anything may come near some points by luck. But then they
	// miss by more than the noise, and the bins beside them are not empty.
	slices.Sort(empty)
	floor, rows := empty[len(empty)/2], float64(g.end-g.first)
	sharp := empty[len(empty)-2] < floor*(ripple+spreads/math.Sqrt(rows)+tail/rows)+leak*r.power // one may be a DC offset
	return share, share > leastShare && sharp && (r.noise < floorsMissed*floor+distortion*r.power || len(r.carriers) >= severalCarriers && r.gain() > 1)
}

package bits

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Clock is clock recovery from edges: it reads NRZ from run lengths, which are positive
// for a pulse and negative for a gap, as track.Slicer gives them. It starts afresh at every
// edge, so jitter never adds up.
type Clock struct {
	Period float64 // the length of a symbol, at first
	Bias   float64 // how much too long each pulse is, and too short each gap
	// Pause is the most symbols that a gap within a burst can last. It is 0 if
	// the low level is never silence, as in FSK.
	Pause float64
	// Frame, if above 0, is the symbols in each character of a serial line that rests high, with
	// its start bit and one stop bit. Each is then timed from its start alone, as a UART times it.
	Frame int
}

// endless is more symbols than any run is taken to hold.
const endless = 1 << 24

// Count returns how many symbols each run lasts, before rounding. It follows a period that drifts.
func (c Clock) Count(runs []float64) []float64 {
	guard.Require(c.Period > 0, "bits: a Clock needs a Period above zero")
	const gain, longestTrusted = 0.02, 6
	counts, period := make([]float64, len(runs)), c.Period
	for i, run := range runs {
		counts[i] = math.Abs(run-c.Bias) / period
		if whole := math.Round(counts[i]); whole >= 1 && whole <= longestTrusted && i > 0 {
			period *= 1 + gain*(counts[i]/whole-1)
			period = max(0.75*c.Period, min(period, 1.33*c.Period))
		}
	}
	return counts
}

// Levels returns a 0 or 1 for each symbol of each burst.
//
// A burst goes from its first pulse to its last, since zeros outside them look
// like silence. There are three exceptions. Manchester code gets the half-bits
// that complete its pairs. A first gap counts if it is short and a whole number
// of symbols, and a short last gap gives a zero for each symbol that begins in it.
// A run that is not a number, or lasts millions of symbols, ends a burst as a pause does.
func (c Clock) Levels(runs []float64) (bursts [][]byte) {
	if c.Frame > 0 {
		return c.serialLevels(runs)
	}
	const (
		short     = 8    // symbols: the zeros of one byte
		onClock   = 0.1  // of a symbol
		leastPart = 0.25 // of a symbol, for it to have begun
	)
	var burst []byte
	for i, count := range c.Count(runs) {
		whole, level := math.Round(count), byte(0)
		first, last := i == 0, i == len(runs)-1
		if runs[i] > 0 {
			level = 1
		}
		pause := level == 0 && c.Pause > 0 && (count > c.Pause || (first || last) && count > short || first && math.Abs(count-whole) > onClock)
		if pause || !(count < endless) {
			bursts, burst = append(bursts, burst), nil
			continue
		}
		if last && level == 0 && c.Pause > 0 {
			whole = math.Ceil(count - leastPart)
		} else if !first && !last {
			whole = max(1, whole)
		}
		burst = append(burst, slices.Repeat([]byte{level}, int(whole))...)
	}
	bursts = slices.DeleteFunc(append(bursts, burst), func(b []byte) bool { return len(b) == 0 })
	if c.Pause > 0 {
		for i := range bursts {
			bursts[i] = withWholePairs(bursts[i])
		}
	}
	return bursts
}

// withWholePairs restores the silent halves at the ends of Manchester code, and leaves all else alone.
func withWholePairs(levels []byte) []byte {
	first, end := slices.Index(levels, 1), len(levels)
	for end > 0 && levels[end-1] == 0 {
		end--
	}
	// Two like levels in a row can only belong to different bits.
	var doubles [2]int
	for i := max(0, first) + 1; i < end; i++ {
		if levels[i] == levels[i-1] {
			doubles[(i-first)%2]++
		}
	}
	const fewest, perFault = 4, 20 // doubles that show a pairing, and for each that speaks against it
	if max(doubles[0], doubles[1]) < fewest+perFault*min(doubles[0], doubles[1]) {
		return levels
	}
	paired := levels[first:end]
	if doubles[1] > doubles[0] {
		paired = slices.Concat([]byte{0}, paired)
	}
	return slices.Concat(paired, make([]byte, len(paired)%2))
}

// serialLevels takes each symbol for the level that fills most of it, so a glitch costs nothing. Rests become whole symbols.
func (c Clock) serialLevels(runs []float64) [][]byte {
	guard.Require(c.Period > 0 && c.Frame <= endless, "bits: a Clock needs a Period above zero, and a Frame that ends")
	// ends[i] is when run i ends, in symbols, with the bias taken out.
	ends, now := make([]float64, len(runs)), 0.0
	for i, run := range runs {
		now += max(0, math.Abs(run)-c.Bias*math.Copysign(1, run)) / c.Period
		ends[i] = now
	}
	if !(now < endless) {
		return nil
	}
	level := func(from float64) byte {
		high, at := 0.0, from
		for i, _ := slices.BinarySearch(ends, from); i < len(runs) && at < from+1; i++ {
			if runs[i] < 0 {
				high -= min(ends[i], from+1) - at
			}
			at = ends[i]
		}
		return byte(math.Round(max(0, 1+high)))
	}
	var levels []byte
	free := 0.0 // when the last character ended
	for i := 1; i < len(runs); i++ {
		// A start bit may come from the middle of the stop bit on.
		start := ends[i-1]
		if runs[i] > 0 || start < free-0.5 || level(start) == 1 {
			continue
		}
		levels = append(levels, slices.Repeat([]byte{1}, max(0, int(math.Round(start-free))))...)
		for n := 0; n < c.Frame && start+float64(n) < now; n++ {
			levels = append(levels, level(start+float64(n)))
		}
		free = start + float64(c.Frame)
	}
	if levels == nil {
		return nil
	}
	return [][]byte{append(levels, slices.Repeat([]byte{1}, max(0, int(math.Round(now-free))))...)}
}

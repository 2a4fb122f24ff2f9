package frames

import (
	"bytes"
	"math"
	mathbits "math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

// A check of n bits passes by chance once in 2^n only if those bits are random. Runs, patterns and damaged
// copies are not. So a check is worth only the bits that its own would take, were they foretold in those ways.

const (
	surpriseCost = 4  // of a bit that differs from the one a byte before, where few do
	longestLag   = 32 // bits: the longest pattern that is sought
	patternCost  = 3  // of naming a pattern, so that few real checks lose by one
	// prior is added to the count of each outcome, as in Krichevsky and Trofimov's estimate.
	prior = 0.5
)

// passed is a frame that passes a check, with and without its whitening.
type passed struct{ plain, sent []byte }

// worth returns how many frames vouch for a check, and by how many bits in all.
func worth(c bits.Check, frames []passed) (different int, saved float64) {
	// A frame that only adds to another is no new one: zeros after a CRC leave its register empty.
	frames = list.Distinct(slices.DeleteFunc(frames, func(f passed) bool { return isDull(f.plain, c.Width) || isPulseCode(f.plain) }), len(frames), func(a, b passed) bool {
		return bytes.HasPrefix(a.plain, b.plain) || bytes.HasPrefix(b.plain, a.plain)
	})
	plain := list.Map(frames, func(f passed) []byte { return f.plain })
	each := float64(c.Width)
	if c.Polynomial <= 1 {
		each = float64(variedPlaces(plain))
	}
	for _, n := range independent(plain) {
		cost := min(each, patternCost+min(costAsPattern(plain[n], c.Width), costAsPattern(frames[n].sent, c.Width)))
		for _, earlier := range plain[:n] {
			cost = min(cost, patternCost+costAsCopy(plain[n], earlier, c.Width))
		}
		different, saved = different+1, saved+cost
	}
	return different, saved
}

// variedPlaces counts the places in a byte that change. A sum hardly mixes them, so the rest prove nothing.
func variedPlaces(frames [][]byte) int {
	var varied byte
	for _, f := range frames {
		for n := range min(len(f), len(frames[0])) {
			varied |= (f[n] ^ frames[0][n]) << (n % 8)
		}
	}
	return mathbits.OnesCount8(varied)
}

// costAsPattern returns the fewest bits that a frame's last ones take, if each is foretold by one some way before it.
func costAsPattern(frame []byte, last int) float64 {
	least := math.Inf(1)
	for lag := 1; lag <= min(longestLag, len(frame)-last); lag++ {
		least = min(least, costOfEnd(frame[lag:], frame, last))
	}
	return least
}

// costAsCopy is the same, if they are foretold by another frame's.
func costAsCopy(frame, other []byte, last int) float64 {
	both := min(len(frame), len(other))
	return costOfEnd(frame[len(frame)-both:], other[len(other)-both:], last)
}

// costOfEnd prices the last bits by how often each has followed the hint at its place.
func costOfEnd(unpacked, hints []byte, last int) float64 {
	var counts [2][2]float64
	chance := 1.0
	for n, bit := range unpacked {
		seen := &counts[hints[n]]
		if n >= len(unpacked)-last {
			chance *= (seen[bit] + prior) / (seen[0] + seen[1] + 2*prior)
		}
		seen[bit]++
	}
	return -math.Log2(chance)
}

// isDull is true of a frame, such as one of zeros or of 1010…, that is briefer to describe than its check.
func isDull(frame []byte, width int) bool {
	surprises := 0
	for n := 8; n < len(frame); n++ {
		surprises += int(frame[n] ^ frame[n-8])
	}
	return surpriseCost*surprises < width
}

// isPulseCode is true of a frame of 1000 and 1110, or the like. Its bytes take so few values that a check often holds.
func isPulseCode(frame []byte) bool {
	const (
		period = 4
		fewest = 8 * period // bits; chance keeps two places in four for so long once in 5,000 frames
	)
	frame = bytes.Trim(frame, "\x00") // silence
	var held [2]byte                  // the places in a period that have held a 0, and a 1
	for n, bit := range frame {
		held[bit&1] |= 1 << (n % period)
	}
	return len(frame) >= fewest && mathbits.OnesCount8(held[0]) < period && mathbits.OnesCount8(held[1]) < period
}

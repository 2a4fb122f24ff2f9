package meaning

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
)

// Bits that are no message are seldom random. Preambles, padding, pulse codes and
// repeated packets all read as letters more often than random bits do. So text
// counts only as far as it is briefer than any such pattern would make those bits.

const (
	echoBits     = 24   // a run this long that came before is a repeat
	judgedBits   = 1024 // of a longer text, only these are compared with patterns
	contextBits  = 256  // on each side, that a pattern may be learnt from
	longestLag   = 128
	patternPrice = 6 // of naming one
)

// echoes remembers runs of echoBits bits.
type echoes map[uint32]bool

// fresh marks the bits that repeat no run seen so far, and returns their share.
func (seen echoes) fresh(unpacked []byte) (marks []bool, share float64) {
	marks = make([]bool, len(unpacked))
	recent := uint32(0)
	for n, bit := range unpacked {
		marks[n] = true
		if recent = (recent<<1 | uint32(bit)) & (1<<echoBits - 1); n+1 < echoBits {
			continue
		}
		if seen[recent] {
			clear(marks[n+1-echoBits : n+1])
		}
		seen[recent] = true
	}
	return marks, float64(list.Count(marks, true)) / float64(max(1, len(marks)))
}

// beyondPatterns returns what is left of the gain of the text in unpacked[first:end],
// once repeats and simple patterns have had their share.
func beyondPatterns(gain float64, unpacked []byte, first, end int) float64 {
	const (
		hugeOdds     = 1e100 // are moved into the logarithm, well before they overflow
		longestCycle = 4     // bits, in a pattern that goes by place
		priorCount   = 0.3   // of each bit in a new context; under Jeffreys's half, as patterns are near certain
	)
	seen := echoes{}
	marks, share := seen.fresh(unpacked[first:min(end, first+32*judgedBits)])
	// Other copies of the text are no pattern to learn from.
	var around []int
	for _, side := range [][2]int{{max(0, first-contextBits), first}, {end, min(len(unpacked), end+contextBits)}} {
		unseen, _ := seen.fresh(unpacked[side[0]:side[1]])
		for i, mark := range unseen {
			if mark {
				around = append(around, side[0]+i)
			}
		}
	}
	judged := min(end-first, judgedBits)
	saved := 0.0
	// try prices the fresh bits by how often each follows its context.
	try := func(learn bool, context func(n int) int) {
		var counts [256][2]float64
		for i := 0; learn && i < len(around); i++ {
			counts[context(around[i])][unpacked[around[i]]]++
		}
		odds, total := 1.0, 0.0 // against random bits
		for i, mark := range marks[:judged] {
			if !mark {
				continue
			}
			c, bit := &counts[context(first+i)], unpacked[first+i]
			odds *= 2 * (c[bit] + priorCount) / (c[0] + c[1] + 2*priorCount)
			if c[bit]++; i%32 == 0 || odds < 1/hugeOdds || odds > hugeOdds {
				total, odds = total+math.Log2(odds), 1
			}
		}
		saved = max(saved, total+math.Log2(odds)-patternPrice)
	}
	recent := make([]byte, min(len(unpacked), end+contextBits)) // the bits before each
	for n := 1; n < len(recent); n++ {
		recent[n] = recent[n-1]<<1 | unpacked[n-1]
	}
	for cycle := 1; cycle <= longestCycle; cycle++ {
		for _, memory := range []int{0, 1, 2, 3, 5} {
			for _, learn := range []bool{false, true} {
				try(learn, func(n int) int { return n%cycle<<memory | int(recent[n])&(1<<memory-1) })
			}
		}
	}
	if lag := likestLag(unpacked, first, first+judged); lag > 0 {
		try(false, func(n int) int {
			if n-lag < first {
				return 2
			}
			return int(unpacked[n-lag])
		})
	}
	judgedFresh := list.Count(marks[:judged], true)
	return share * (gain - saved*float64(end-first)/float64(max(1, judgedFresh)))
}

// likestLag returns the lag at which the bits from first to end best match themselves.
func likestLag(unpacked []byte, first, end int) (best int) {
	most := 0
	for lag := 1; lag <= longestLag; lag++ {
		lead := 0
		for n := first + lag; n < end; n++ {
			lead += 1 - 2*int(unpacked[n]^unpacked[n-lag])
		}
		if lead > most {
			best, most = lag, lead
		}
	}
	return best
}

// idling is what a long run of a short pattern may be.
type idling byte

const (
	busy     idling = iota
	padding         // or a letter held down
	training        // 1010…
)

// idleBits marks the bits of preambles and padding.
func idleBits(unpacked []byte) []idling {
	idle := make([]idling, len(unpacked))
	for _, pattern := range []struct {
		period, shortest int
		is               idling
	}{{3, 27, padding}, {4, 28, padding}, {7, 42, padding}, {8, 40, padding}, {2, 20, training}} {
		run := pattern.period
		for n := pattern.period; n <= len(unpacked); n++ {
			if n < len(unpacked) && unpacked[n] == unpacked[n-pattern.period] {
				run++
				continue
			}
			for i := n - run; run >= pattern.shortest && i < n; i++ {
				idle[i] = pattern.is
			}
			run = pattern.period
		}
	}
	return idle
}

// savedByFields returns the bits that packets save by having the same values at the
// same places, either way up, as a sensor's do.
func savedByFields(packets [][]byte) (saved float64) {
	var counts [][2]float64
	for _, packet := range packets {
		counts = append(counts, make([][2]float64, max(0, len(packet)-len(counts)))...)
		odds := [2]float64{} // in bits, as it stands and inverted
		for n, bit := range packet {
			for flip := range odds {
				odds[flip] += math.Log2(2 * (counts[n][int(bit)^flip] + 0.3) / (counts[n][0] + counts[n][1] + 0.6))
			}
		}
		flip := slices.Index(odds[:], max(odds[0], odds[1]))
		for n, bit := range packet {
			counts[n][int(bit)^flip]++
		}
		saved += odds[flip]
	}
	return max(0, saved)
}

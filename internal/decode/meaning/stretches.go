package meaning

import (
	mathbits "math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/track"
)

// follow returns the stretches from first to end that follow a template round and
// round, and the bits that they save.
func (f repeatFinder) follow(template []byte, first, end int) (stretches []track.Stretch, gain int) {
	period := len(template)
	wrapped := slices.Repeat(template, 2+f.block/period)[:period+f.block-1]
	blocks := list.Map(f.undo, func(undo []byte) []uint64 { return f.pack(wrapped, undo) })
	// score is the gain of symbol n, were it part of the stretch.
	score := func(s track.Stretch) func(n int) int {
		undo := f.undo[slices.Index(f.alphabet.turns, s.Turn)]
		shift := period - (s.Start-s.Place+period)%period
		return func(n int) int {
			return f.alphabet.width - errorPrice*mathbits.OnesCount8(f.labels[n]^undo[template[(n+shift)%period]])
		}
	}
	stride := max(f.block/4, period*len(f.undo)/128) // bounds the work where nothing fits
	for at := first; at+f.block <= end; at += stride {
		if f.isPreamble(f.packed[at]) {
			continue
		}
		s, least := track.Stretch{Start: at}, probeErrors+1
		for t := range blocks {
			for place, block := range blocks[t] {
				if d := distance(block, f.packed[at]); d < least {
					s.Place, s.Turn, least = place, f.alphabet.turns[t], d
				}
			}
		}
		if least > probeErrors {
			continue
		}
		own, floor := score(s), first
		if len(stretches) > 0 {
			floor = max(stretches[len(stretches)-1].Start, stretches[len(stretches)-1].End-4*f.block)
		}
		middle := at + f.block/2
		start := middle - reach(own, middle-1, floor-1, -1)
		s.End = middle + reach(own, middle, end, 1)
		if last := len(stretches) - 1; last >= 0 && start < stretches[last].End {
			start = handOver(score(stretches[last]), own, start, min(s.End, stretches[last].End))
			stretches[last].End = start
		}
		stretches = append(stretches, startingAt(s, start, period))
		at = max(at, s.End-stride)
	}
	for _, s := range stretches {
		own := score(s)
		for n := s.Start; n < s.End; n++ {
			gain += own(n)
		}
		gain -= stretchPrice
	}
	return merged(stretches, period, 4*f.block), gain
}

func startingAt(s track.Stretch, start, period int) track.Stretch {
	s.Start, s.Place = start, ((s.Place+start-s.Start)%period+period)%period
	return s
}

// reach returns how many steps from a symbol towards a limit give the greatest sum.
// It gives up once the sum has fallen well below that.
func reach(score func(int) int, from, limit, step int) (steps int) {
	const mostErrors = 8 // wrong bits in a row that a copy may recover from
	sum, most := 0, 0
	for n := from; (limit-n)*step > 0 && sum > most-mostErrors*errorPrice; n += step {
		if sum += score(n); sum > most {
			most, steps = sum, (n-from)*step+1
		}
	}
	return steps
}

// handOver returns the best place, from first to end, to change from one stretch to the next.
func handOver(earlier, later func(int) int, first, end int) int {
	best, sum, most := first, 0, 0
	for n := first; n < end; n++ {
		if sum += earlier(n) - later(n); sum >= most {
			best, most = n+1, sum
		}
	}
	return best
}

// merged drops empty stretches, and joins those that only a few errors parted.
func merged(stretches []track.Stretch, period, gap int) (all []track.Stretch) {
	for _, s := range stretches {
		last := len(all) - 1
		switch {
		case s.End <= s.Start:
		case last >= 0 && s.Start-all[last].End <= gap && s.Turn == all[last].Turn && startingAt(s, all[last].Start, period).Place == all[last].Place:
			all[last].End = s.End
		default:
			all = append(all, s)
		}
	}
	return all
}

package looks

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// toneArray is FSK of many tones, as many hertz apart as it has symbols a second, with a known array of them at several places.
type toneArray struct {
	spacing   float64
	tones     int
	array, at []int
}

// fine is how many times and frequencies are tried in each symbol and each tone.
const fine = 2

func (a toneArray) in(s *scene) *Likeness {
	const longest = 30 // seconds: two turns, so that one is whole
	return first(s.sounds(), func(w wave) *Likeness {
		if w.seconds()*a.spacing < float64(a.at[1]+len(a.array)) {
			return nil
		}
		const size = 640 // samples in a symbol: room for 4 kHz of tones 6.25 Hz apart
		strongest := a.strongest(w.loudest(longest).at(size*a.spacing), size)
		return first(sides, func(side float64) *Likeness {
			bin, right, tried := a.search(strongest, side)
			if right == 0 {
				return nil
			}
			return &Likeness{Evidence: fmt.Sprintf("Of %d tones %g Hz apart from %.0f Hz up, the strongest follows the Costas array %v in %d of %d sync symbols%s",
				a.tones, a.spacing, w.centre+float64(bin-size*fine/2)*a.spacing/fine, a.array, right, tried, w.where())}
		})
	})
}

// strongest says, for each time and each lowest frequency, which tone is the strongest.
func (a toneArray) strongest(z []complex128, size int) (rows [][]uint8) {
	padded, power := make([]complex128, fine*size), make([]float64, fine*size)
	for ; len(z) >= size; z = z[size/fine:] {
		copy(padded, z[:size])
		for i, v := range dsp.FFT(padded) {
			power[(i+len(power)/2)%len(power)] = dsp.AbsSquared(v)
		}
		row := make([]uint8, len(power)-fine*a.tones)
		for low := range row {
			best := low
			for i := low + fine; i < low+fine*a.tones; i += fine {
				if power[i] > power[best] {
					best = i
				}
			}
			row[low] = uint8((best - low) / fine)
		}
		rows = append(rows, row)
	}
	return rows
}

// search returns a place at which more sync symbols are right than chance would give, or zeros. A recording may hold only two of the arrays.
func (a toneArray) search(rows [][]uint8, side float64) (bin, right, tried int) {
	const leastBits = 32 // of surprise: a million places are tried, which takes 20
	if len(rows) == 0 {
		return 0, 0, 0
	}
	counts := make([]int, len(rows[0]))
	for start := range len(rows) - fine*(a.at[1]+len(a.array)-1) {
		clear(counts)
		tried = 0
		for _, place := range a.at {
			for i, tone := range a.array {
				if side < 0 {
					tone = a.tones - 1 - tone
				}
				if n := start + fine*(place+i); n < len(rows) {
					tried++
					for low, seen := range rows[n] {
						if int(seen) == tone {
							counts[low]++
						}
					}
				}
			}
		}
		right = slices.Max(counts)
		if float64(right)*math.Log2(float64(a.tones))-math.Log2(float64(combin.Binomial(tried, right))) > leastBits {
			return slices.Index(counts, right), right, tried
		}
	}
	return 0, 0, 0
}

package narrow

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/window"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	widestBin = 8 // hertz: a quarter of the narrowest signal
	// A peak must stand above the floor by so many standard deviations of noise, and by this share of it.
	leastDeviations, leastRise = 6, 0.5
	faintest                   = 1e-5 // of the strongest peak's power: below that lie its own spurs
	floorReach                 = 6    // widths to each side, in which the floor is measured
	mostExamined               = 100  // peaks: noise has one in every few widths
)

// Spectrum is a stretch's power at each frequency.
type Spectrum struct {
	power    []float64 // from the lowest frequency up
	bin      float64   // hertz
	averaged int       // how many transforms
	audio    bool      // negative frequencies only mirror the positive
}

// Spectrum measures s.
func (s Stretch) Spectrum() (Spectrum, error) {
	size := 1 << bits.Len(uint(s.rate/widestBin))
	powers := fft.NewPowers(window.NewValues(window.Hann, size), size)
	p := Spectrum{bin: s.rate / float64(size), audio: true}
	err := s.each(size, size, s.len, func(x []complex128) {
		powers.Add(x)
		p.averaged++
		p.audio = p.audio && !slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 })
	})
	sums := powers.Sums()
	p.power = slices.Concat(sums[size/2:], sums[:size/2])
	return p, err
}

// Peaks returns the centres, in hertz, of up to count bands about so wide that stand
// above what lies on both sides of them. The strongest comes first.
func (p Spectrum) Peaks(width float64, count int) (centres []float64) {
	bins, zero := int(width/p.bin)|1, len(p.power)/2
	level := dsp.MovingAverage(p.power, bins, 1)
	var tops []int
	for k := 1; k < len(level)-1; k++ {
		if level[k] > level[k-1] && level[k] >= level[k+1] && (!p.audio || k >= zero) {
			tops = append(tops, k)
		}
	}
	list.Rank(tops, func(k int) float64 { return level[k] })
	rise := max(leastRise, leastDeviations/math.Sqrt(float64(p.averaged*bins)/2)) // the taper makes neighbouring bins alike
	for _, k := range list.Distinct(tops, mostExamined, func(a, b int) bool { return max(a-b, b-a) < bins }) {
		floor := max(lowerQuartile(level[max(0, k-floorReach*bins):k]), lowerQuartile(level[k+1:min(len(level), k+1+floorReach*bins)]))
		if level[k] > (1+rise)*floor && level[k] > faintest*level[tops[0]] {
			centres = append(centres, (p.centroid(float64(k), width/p.bin, floor)-float64(zero))*p.bin)
		}
	}
	return list.Distinct(centres, count, func(a, b float64) bool { return math.Abs(a-b) < width })
}

// centroid moves a band until the power above the floor balances about its middle.
func (p Spectrum) centroid(centre, width, floor float64) float64 {
	const moves, reach = 3, 0.6 // of the width
	for range moves {
		moment, total := 0.0, 0.0
		for k := max(0, int(math.Round(centre-reach*width))); k <= min(len(p.power)-1, int(math.Round(centre+reach*width))); k++ {
			excess := max(0, p.power[k]-floor)
			moment, total = moment+float64(k)*excess, total+excess
		}
		if total > 0 && !math.IsInf(moment, 0) {
			centre = moment / total
		}
	}
	return centre
}

func lowerQuartile(x []float64) float64 { return list.Quantile(x, 0.25) }

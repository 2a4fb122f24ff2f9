package ax25

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// The search looks at so many symbols at a time: many for a weak signal, and few
// for a carrier that will not hold still.
const longGlance, shortGlance = 256, 64

// pace is how many symbols a search looks at, and how many half-glances it then moves on.
type pace struct{ glance, halves int }

var (
	thorough = []pace{{longGlance, 1}, {shortGlance, 1}}
	hasty    = []pace{{longGlance, 2}, {shortGlance, 8}} // both look once in the time of a short frame
)

// sighting is a sign of BPSK at one time and frequency.
type sighting struct {
	time, carrier float64 // seconds and hertz
	strength      float64 // grows with the signal's power, so that its side lobes come after it
}

// search looks for BPSK of one baud at every time and carrier, and returns its
// sightings in order of time.
func search(ctx context.Context, audio []float64, rate, baud float64, paces []pace) ([]sighting, error) {
	var sightings []sighting
	for _, p := range paces {
		glance := p.glance
		size := int(math.Round(float64(glance) * rate / baud)) // so a baud is glance bins wide
		window, bins := sineWindow(size), make([]complex128, size)
		sizes := make([]float64, size/2)
		band := newSquaredBand(glance)
		for middle := 0; middle < len(audio); middle += size / 2 * p.halves {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for i := range bins {
				bins[i] = 0
				if n := middle - size/2 + i; n >= 0 && n < len(audio) {
					bins[i] = complex(audio[n]*window[i], 0)
				}
			}
			fft.Transform(bins)
			for k := range sizes {
				sizes[k] = math.Sqrt(dsp.AbsSquared(bins[k]))
			}
			for centre := glance / 2; centre < len(sizes)-glance/8; centre += glance / 2 {
				level := band.square(bins, sizes, centre)
				for i := range glance {
					if contrast := band.contrast(i); contrast > 0 {
						bin := float64(centre) + float64(i-glance/2)/2
						sightings = append(sightings, sighting{float64(middle) / rate, bin * rate / float64(size), contrast * level * level})
					}
				}
			}
		}
	}
	slices.SortStableFunc(sightings, func(a, b sighting) int { return cmp.Compare(a.time, b.time) })
	return sightings, nil
}

const (
	lineWidth     = 3  // bins to each side that belong to a line…
	lineGuard     = 24 // …and that show the noise beside it
	leastContrast = 18 // which noise seldom reaches
)

// squaredBand is the spectrum of the square of one band, for carriers within a
// quarter of a baud of its centre. BPSK leaves a line there, at twice its carrier.
// The band has positive frequencies only, so the line has no image or alias.
type squaredBand struct {
	work  []complex128
	power []float64 // with lineGuard more at each end
	total float64
}

func newSquaredBand(binsInBaud int) *squaredBand {
	return &squaredBand{work: make([]complex128, 2*binsInBaud), power: make([]float64, binsInBaud+2*lineGuard)}
}

// square takes the band about one of the bins, and returns the mean of its sizes.
func (b *squaredBand) square(bins []complex128, sizes []float64, centre int) (level float64) {
	reach, wrap := len(b.work)*3/8, len(b.work)-1
	low, high := max(1, centre-reach), min(len(sizes), centre+reach)
	clear(b.work)
	// No bin may count for more than the mean, or a tone would drown the rest.
	if level = floats.Sum(sizes[low:high]) / float64(high-low); level > 0 {
		for k := low; k < high; k++ {
			b.work[(k-centre)&wrap] = bins[k] * complex(1/max(sizes[k], level), 0)
		}
	}
	fft.Transform(b.work)
	for n, v := range b.work {
		b.work[n] = v * v
	}
	fft.Transform(b.work) // two forward transforms leave the bins backwards
	for i := range b.power {
		b.power[i] = dsp.AbsSquared(b.work[(len(b.power)/2-i)&wrap])
	}
	b.total = floats.Sum(b.power)
	return level
}

// contrast returns how far a line at bin i stands above the noise, or 0 if there
// is none. A click or coloured noise raises the neighbours too, and so does not count.
func (b *squaredBand) contrast(i int) float64 {
	about := b.power[i : i+2*lineGuard+1]
	peak := about[lineGuard]
	if peak*float64(len(b.power)) < leastContrast*b.total/2 || peak < about[lineGuard-1] || peak <= about[lineGuard+1] {
		return 0
	}
	line := floats.Sum(about[lineGuard-lineWidth : lineGuard+lineWidth+1])
	near, far := (floats.Sum(about)-line)/float64(len(about)-2*lineWidth-1), (b.total-line)/float64(len(b.power)-2*lineWidth-1)
	if noise := max(near, far); peak > leastContrast*noise {
		return peak / noise
	}
	return 0
}

// lead is a stretch of audio in which a signal seems to stay near one carrier.
type lead struct {
	start, end float64 // seconds
	carrier    float64 // hertz
	sightings  []sighting
}

// leads groups sightings round the strongest, and returns the groups in that order.
func leads(sightings []sighting, baud float64) (all []lead) {
	const (
		margin     = 1400 // symbols: runs of equal bytes may go unsighted
		farthest   = 8000 // symbols from the strongest sighting
		sameSignal = 0.1  // of a baud
	)
	order := list.Range(0, len(sightings))
	list.Rank(order, func(i int) float64 { return sightings[i].strength })
	taken := make([]bool, len(sightings))
	for _, first := range order {
		if taken[first] {
			continue
		}
		best := sightings[first]
		l := lead{best.time, best.time, best.carrier, []sighting{best}}
		for _, step := range []int{-1, 1} { // the sightings are in order of time
			for i := first + step; i >= 0 && i < len(sightings); i += step {
				s := sightings[i]
				if max(l.start-s.time, s.time-l.end)*baud > margin || math.Abs(s.time-best.time)*baud > farthest {
					break
				}
				if !taken[i] && math.Abs(s.carrier-best.carrier) < sameSignal*baud {
					taken[i], l.start, l.end, l.sightings = true, min(l.start, s.time), max(l.end, s.time), append(l.sightings, s)
				}
			}
		}
		taken[first], l.start, l.end = true, l.start-margin/baud, l.end+margin/baud
		all = append(all, l)
	}
	return all
}

// sineWindow has squares that add up to 1 when it overlaps itself by half.
func sineWindow(size int) []float64 {
	window := make([]float64, size)
	for i := range window {
		window[i] = math.Sin(math.Pi * (float64(i) + 0.5) / float64(size))
	}
	return window
}

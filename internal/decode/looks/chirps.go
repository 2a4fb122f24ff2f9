package looks

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// chirps sweep a bandwidth in 2^SF chips, at as many chips a second as it has hertz.
type chirps struct {
	bandwidths      []float64
	leastSF, mostSF int
}

// mostChirps are looked at: a preamble and a short packet.
const mostChirps = 40

func (c chirps) in(s *scene) (best *Likeness) {
	const reach = 0.55 // of the bandwidth, which leaves room for an error in the centre
	bestShare := 0.0
	for _, width := range c.bandwidths {
		centre, fills := s.centre, reach*width > s.whole.rate/2 // then it does not stand out, and can only be in the middle
		if s.whole.audio || width > s.whole.rate || !fills && !s.spans(width) {
			continue
		}
		if fills {
			centre = 0
		}
		w := s.whole.loudest(float64(int(mostChirps)<<c.mostSF)/width).tuned(centre, reach*width)
		for sf := c.leastSF; sf <= c.mostSF; sf++ {
			chips := 1 << sf
			z := w.loudest(float64(mostChirps*chips) / width).at(width)
			for _, side := range sides {
				// Twice the bandwidth at two more SF has the same slope, and gathers less of the power.
				if bins, share := dechirp(z, chips, side); share > bestShare && keyed(bins, chips) {
					bestShare, best = share, &Likeness{Variant: fmt.Sprintf("SF %d, %g kHz", sf, width/1e3),
						Evidence: fmt.Sprintf("Chirps sweep %g kHz in %.4g ms: taking that slope off leaves one sharp tone in %d of %d such periods.",
							width/1e3, plain.Number(1e3*float64(chips)/width), len(bins)-list.Count(bins, noBin), len(bins))}
				}
			}
		}
	}
	return best
}

// noBin stands for a period that holds no chirp.
const noBin = -1

// dechirp returns the tone that each period becomes, and the mean share of the power in those that are sharp.
func dechirp(z []complex128, chips int, side float64) (bins []int, share float64) {
	const around, sharp = 32, 12 // bins to each side; the least ratio to their mean, which noise reaches in 2 bins of a million
	down := make([]complex128, chips)
	for n := range down {
		down[n] = cmplx.Rect(1, -side*math.Pi*float64(n*n)/float64(chips))
	}
	found := 0.0
	for ; len(z) >= chips; z = z[chips:] {
		power := list.Map(dsp.FFT(dsp.Multiply(z[:chips], down)), dsp.AbsSquared)
		bin, beside := floats.MaxIdx(power), 0.0
		for i := bin - around; i <= bin+around; i++ {
			beside += power[(i+chips)%chips] / (2*around + 1)
		}
		if power[bin] > sharp*beside {
			found, share = found+1, share+power[bin]/floats.Sum(power)
		} else {
			bin = noBin
		}
		bins = append(bins, bin)
	}
	return bins, share / max(1, found)
}

// keyed reports whether the tones hold still, as in a preamble, or hop as data does. A mere sweep of the same slope steps evenly.
func keyed(bins []int, chips int) bool {
	const preamble, kindsOfHop, sameHop = 4, 8, 4 // steps; steps; bins
	var hops []int
	still := 0
	for i := 1; i < len(bins); i++ {
		hop := (bins[i] - bins[i-1] + chips + 1) % chips // with a bin to spare each way
		if still++; slices.Contains(bins[i-1:i+1], noBin) {
			still = 0
		} else if hop > 2 {
			still, hops = 0, append(hops, hop/sameHop)
		}
		if still >= preamble {
			return true
		}
	}
	return list.Kinds(hops) >= kindsOfHop
}

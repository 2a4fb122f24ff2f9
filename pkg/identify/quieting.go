package identify

import (
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/track"
)

// findQuieting sets the bursts and the noise of a baseband scene, if it is an FM detector's
// audio with no squelch. That is as loud with no signal as with one, but a signal quiets the hiss.
func (s *scene) findQuieting() {
	const (
		blockSymbols = 16
		// quieting is by how much the hiss must fall. Noise that is merely added does not fall at all.
		quieting = 3
		// loudShare of the blocks, at the least, must hold hiss alone.
		loudShare = 0.1
	)
	length, smooth := int(blockSymbols/s.band.Width), int(1/(4*s.band.Width)) // a quarter of a symbol leaves its edges sharp
	if smooth < 2 || len(s.real) < 2*length {
		return
	}
	low, mean := dsp.MovingAverage(s.real, smooth, 1), dsp.Mean(s.real)
	var inside, hiss []float64
	for at := 0; at+length <= len(low); at += length {
		kept := dsp.Power(low[at : at+length])
		inside, hiss = append(inside, kept-mean*mean), append(hiss, dsp.Power(s.real[at:at+length])-kept)
	}
	if len(hiss) == 0 {
		return
	}
	loud := slices.Sorted(slices.Values(hiss))[int((1-loudShare)*float64(len(hiss)))]
	var bursts []track.Burst
	var left []float64
	for i := range hiss {
		if hiss[i] >= loud && inside[i] > hiss[i] {
			return // the hiss is the signal's own edges
		}
		if quieting*hiss[i] < loud && inside[i] > quieting*hiss[i] {
			bursts, left = append(bursts, track.Burst{Start: i * length, End: (i + 1) * length}), append(left, hiss[i])
		}
	}
	if len(bursts) > 1 {
		s.bursts, s.noise = estimate.Join(bursts, 2*float64(length)), s.noise*slices.Min(left)/loud
	}
}

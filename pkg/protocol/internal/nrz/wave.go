package nrz

import (
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	perBit         = 4     // samples, as track.OerderMeyr needs
	clockTolerance = 0.025 // a clock 2% off, and the resampler's own error
)

// wave is a detector's output, through a filter that suits one baud, at about perBit samples a bit.
type wave struct {
	y           []float64
	rate, start float64 // the time of y[0] is in seconds
}

func newWave(audio []float64, rate, start, baud float64) wave {
	const (
		cutoff = 0.62 // of the baud: lower closes the eye, and higher lets in noise
		reach  = 3    // bits to each side
	)
	up, down := fraction(perBit * baud / rate)
	fine := rate * float64(up)
	taps := dsp.LowPass(2*int(reach*fine/baud)+1, cutoff*baud/fine)
	r := dsp.NewResampler[float64](dsp.Scale(taps, float64(up)), up, down)
	y := r.Process(make([]float64, 0, (len(audio)*up+2*len(taps))/down+perBit), audio)
	y = append(y, r.Process(nil, make([]float64, len(taps)/up))...)
	return wave{y, fine / float64(down), start - float64(len(taps)/2)/fine}
}

// fraction returns the simplest that is near enough to ratio for the clock to take up the rest.
func fraction(ratio float64) (up, down int) {
	const nearEnough = 0.003
	for up = 1; ; up++ {
		if down = int(math.Round(float64(up) / ratio)); math.Abs(float64(down)*ratio/float64(up)-1) < nearEnough {
			return up, down
		}
	}
}

func (w wave) time(sample float64) float64 { return w.start + sample/w.rate }

// crossings finds where the wave crosses its running mean, and shares out its slope there between
// the samples on each side. Squaring would show the clock too, but hardly at all for Gaussian pulses.
func (w wave) crossings(use func(sample int, share float64)) {
	const hop = groupBits * perBit
	means := dsp.MovingAverage(w.y, meanBits*perBit, hop)
	for n := 1; n < len(w.y); n++ {
		if before, after := w.y[n-1]-means[n/hop], w.y[n]-means[n/hop]; (before < 0) != (after < 0) {
			use(n-1, math.Abs(after))
			use(n, math.Abs(before))
		}
	}
}

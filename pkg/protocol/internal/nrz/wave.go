package nrz

import (
	"math"
	"math/bits"

	"github.com/iqbook/iqbook/internal/base/fft"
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

// clocked returns the stretches in which the wave's changes keep time with the baud.
// The square of its change over one bit then has a line there, whatever its level and offset.
func (w wave) clocked(glance int) (stretches []wave) {
	const (
		group      = 4 * perBit // samples summed: the clock turns by a tenth of a cycle at most
		levelReach = 5          // groups over which loud noise is brought down to the signal's level
		leastLine  = 9          // times the mean of the spectrum: noise gets there in one glance of some thousand
	)
	beats := make([]complex128, max(0, len(w.y)-perBit)/group)
	powers := make([]float64, len(beats))
	for k := range beats {
		var p [perBit]float64
		y := w.y[k*group:][:group+perBit]
		for n := range group {
			change := y[n+perBit] - y[n]
			p[n%perBit] += change * change
		}
		beats[k], powers[k] = complex(p[0]-p[2], p[3]-p[1]), p[0]+p[1]+p[2]+p[3]
	}
	for k, usual := range dsp.MovingAverage(powers, levelReach, 1) {
		if usual = max(usual, powers[k]/levelReach); usual > 0 {
			beats[k] *= complex(1/usual, 0)
		}
	}
	size := glance * perBit / group
	bins := make([]complex128, 2<<bits.Len(uint(size-1)))
	side := int(math.Ceil(clockTolerance * group / perBit * float64(len(bins))))
	from, to := 0, 0 // the last stretch, in groups
	for first := 0; first < len(beats); first += size / 2 {
		clear(bins)
		part := bins[:copy(bins[:size], beats[first:])]
		total, line := dsp.Power(part)*float64(len(part)), 0.0
		fft.Transform(bins)
		for k := -side; k <= side; k++ {
			line = max(line, dsp.AbsSquared(bins[(k+len(bins))%len(bins)]))
		}
		if !(line > leastLine*total) {
			continue
		}
		if len(stretches) > 0 && first-size <= to {
			stretches = stretches[:len(stretches)-1]
		} else {
			from = max(0, first-size)
		}
		to = first + 2*size
		stretches = append(stretches, wave{w.y[from*group : min(len(w.y), to*group)], w.rate, w.time(float64(from * group))})
	}
	return stretches
}

package nrz

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// burst is where and when a signal of about the link's width was seen.
type burst struct {
	from, to      int     // samples into the span
	moment, power float64 // sums over its rows; their ratio is its carrier
}

func (b burst) carrier() float64 { return b.moment / b.power }

// bursts looks through a spectrogram, a row at a time. The strongest come first.
func (l Link) bursts(ctx context.Context, s span) ([]burst, error) {
	const (
		binsInWidth = 16 // at least: enough to tell a bare carrier
		longestGap  = 3  // rows, in a fade
	)
	size := 1 << bits.Len(uint(binsInWidth*max(1, s.rate/l.Width)))
	row := max(4*size, int(float64(l.Glance)/2/l.Modes[len(l.Modes)/2].Baud*s.rate))
	var open, closed []burst
	at := 0
	err := s.each(row, func(x []complex128) bool {
		for _, seen := range l.humps(x, size, s.rate) {
			i := slices.IndexFunc(open, func(b burst) bool { return math.Abs(b.carrier()-seen.carrier()) < l.Width/2 })
			if i < 0 {
				i, open = len(open), append(open, burst{from: max(0, at-2*row)})
			}
			open[i] = burst{open[i].from, min(s.length, at+3*row), open[i].moment + seen.moment, open[i].power + seen.power}
		}
		at += row
		open = slices.DeleteFunc(open, func(b burst) bool {
			over := b.to < s.length && at-b.to > longestGap*row
			if over {
				closed = append(closed, b)
			}
			return over
		})
		return ctx.Err() == nil
	})
	closed = append(closed, open...)
	list.Rank(closed, func(b burst) float64 { return b.power / float64(b.to-b.from) })
	return closed, err
}

// humps returns each band of the link's width that is stronger than any near it, and stands above a neighbour.
func (l Link) humps(x []complex128, size int, rate float64) (found []burst) {
	const (
		leastContrast = 2    // over the weaker neighbour: below it a discriminator gives only clicks
		bareCarrier   = 0.9  // of a band's power in three bins, which is the window's main lobe
		faintest      = 1e-7 // of the strongest band: below it lie that one's spurs
		leastBands    = 3    // in the spectrum, for a band to have neighbours
	)
	alone := rate < leastBands*l.Width
	if alone && !steadyEnvelope(x) {
		return nil
	}
	spectrum := dsp.PowerSpectrum(x, size)
	width := min(3*size/4, int(l.Width/rate*float64(size))) | 1
	near := 3 * width / 4                     // the next channel is farther
	power := slices.Repeat(spectrum.Power, 3) // the spectrum is a circle
	bands := dsp.MovingAverage(power, width, 1)
	floor := faintest * floats.Max(bands[size:2*size])
	for k := size; k < 2*size; k++ {
		band, noise := bands[k], 0.0
		if !alone {
			noise = min(bands[k-width], bands[k+width])
		}
		if !(band > max(floor, leastContrast*noise)) || band < floats.Max(bands[k-near:k+near]) {
			continue
		}
		var b burst
		line := 0.0
		for i := k - width/2; i <= k+width/2; i++ {
			b.moment += (power[i] - noise) * (spectrum.Freq[k-size] + float64(i-k)/float64(size)) * rate
			b.power += power[i] - noise
			line = max(line, power[i-1]+power[i]+power[i+1]-3*noise)
		}
		if line < bareCarrier*b.power {
			found = append(found, b)
		}
		k += near
	}
	return found
}

// steadyEnvelope tells FSK from noise where there is no other band to compare.
func steadyEnvelope(x []complex128) bool {
	const mostKurtosis = 1.72 // it is 1 for FSK, 2 for noise, and 1.75 for equal parts
	var second, fourth float64
	for _, v := range x {
		power := dsp.AbsSquared(v)
		second, fourth = second+power, fourth+power*power
	}
	return fourth*float64(len(x)) < mostKurtosis*second*second
}

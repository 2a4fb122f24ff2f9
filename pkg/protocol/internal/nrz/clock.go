package nrz

import (
	"math"
	"math/bits"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	groupBits = 4  // summed before the clock is sought: it turns by a tenth of a cycle at most
	meanBits  = 48 // over which the centre of a wave is taken: longer than a run
)

// detected is a detector's output.
type detected struct {
	audio       []float64
	sums        []float64 // of the audio before each sample, so that any mean costs one subtraction
	rate, start float64   // the time of audio[0] is in seconds
}

func newDetected(audio []float64, rate, start float64) detected {
	sums := make([]float64, len(audio)+1)
	for n, v := range audio {
		sums[n+1] = sums[n] + v
	}
	return detected{audio, sums, rate, start}
}

// turns are a phasor's steps through one bit.
var turns = dsp.Tone(16, 1.0/16, 0)

// beats returns, for each group of bits, the sum of the clock's phasors at the moments when
// the audio crosses its mean. The steeper count for more, but loud noise for no more than the signal.
// All of a recording passes through here, so its filters are boxcars.
func (d detected) beats(baud float64) []complex128 {
	const (
		smoothBits   = 0.75
		levelReach   = 5 // groups
		looksEachBit = 3 // at least
	)
	bit := d.rate / baud
	width, stride, reach := int(math.Round(smoothBits*bit)), max(1, int(bit/looksEachBit)), int(meanBits*bit/2)
	beats := make([]complex128, int(float64(max(0, len(d.audio)-width-1))/bit/groupBits))
	slopes := make([]float64, len(beats))
	n, before, perSample := 0, 0.0, float64(len(turns))/bit
	for k := range beats {
		from, to := max(0, n-reach), min(len(d.audio), n+reach)
		centre := (d.sums[to] - d.sums[from]) / float64(to-from) * float64(width)
		for end := int(float64(k+1) * groupBits * bit); n < end; n += stride {
			after := d.sums[n+width] - d.sums[n] - centre
			if before*after < 0 {
				slope := math.Abs(after - before)
				turn := turns[uint(int((float64(n)-float64(stride)*after/(after-before))*perSample))%uint(len(turns))]
				beats[k], slopes[k] = beats[k]+complex(slope*real(turn), slope*imag(turn)), slopes[k]+slope
			}
			before = after
		}
	}
	for k, usual := range dsp.MovingAverage(slopes, levelReach, 1) {
		if usual = max(usual, slopes[k]/levelReach); usual > 0 {
			beats[k] *= complex(1/usual, 0)
		}
	}
	return beats
}

// clocked returns the stretches in which the audio's crossings keep time with the baud.
func (d detected) clocked(baud float64, glance int) (stretches []wave) {
	const leastLine = 9.5 // times the mean of the spectrum: noise gets there in one glance of some thousand
	beats, size := d.beats(baud), glance/groupBits
	bins := make([]complex128, 2<<bits.Len(uint(size-1)))
	side := int(math.Ceil(clockTolerance * groupBits * float64(len(bins))))
	var spans [][2]int // in groups
	for first := 0; first < len(beats); first += size / 2 {
		clear(bins)
		part := bins[:copy(bins[:size], beats[first:])]
		total, line := dsp.Power(part)*float64(len(part)), 0.0
		fft.Transform(bins)
		for k := -side; k <= side; k++ {
			line = max(line, dsp.AbsSquared(bins[k&(len(bins)-1)]))
		}
		switch last := len(spans) - 1; {
		case !(line > leastLine*total):
		case last >= 0 && first-size <= spans[last][1]:
			spans[last][1] = first + 2*size
		default:
			spans = append(spans, [2]int{max(0, first-size), first + 2*size})
		}
	}
	for _, s := range spans {
		from, to := int(float64(s[0])*groupBits*d.rate/baud), int(float64(s[1])*groupBits*d.rate/baud)
		stretches = append(stretches, newWave(d.audio[from:min(to, len(d.audio))], d.rate, d.start+float64(from)/d.rate, baud))
	}
	return stretches
}

package layers

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

const (
	// So many samples of a channel are judged, at least and at most.
	fewestJudged, mostJudged = 1 << 10, 1 << 18
	// The audio's spectrum averages so many stretches at least, and has so many bins at most.
	fewestStretches, mostBins = 8, 4096
	// The carrier is on where it has onShare of its greatest power. If the quietest tenth
	// of the time is as far below that again, it is silence, and the squelch is set overNoise above it.
	onShare, quietShare, overNoise = 0.25, 0.1, 2.5
	// mostRipple is the variance of FM's envelope, over its mean squared, at 5 dB above the noise. That of noise is 0.27.
	mostRipple = 0.14
	// leastDepth is the least RMS swing of the envelope, as a share, or of the phase, in radians. Less is hum, spurs or rounding.
	leastDepth = 0.02
	// leastShare of a detector's output must be message, and not noise.
	leastShare = 0.25
	// tailShare of the message's power lies below its low edge, and as much above its high one.
	tailShare = 0.1
	// Plain keying has a spectrum that is flat down to zero, so its low edge is a fifth of
	// the way to its median. That of tones, or of a voice, is more than bandPass of the way.
	bandPass = 0.33
	// narrow is the greatest width of a subcarrier, over its frequency. Bell 202 has 0.65, and Manchester code 1.15.
	narrow = 0.85
	// The shape of a wave is its kurtosis less its skew squared: 1 for any two levels, 1.5 for a
	// sine, under 1.8 for any number of even levels, and 3 or more for speech, music and noise.
	twoLevels, manyLevels = 1.38, 2.2
	// Audio has a clarity above audible; the ripple that filters put on PSK and FSK has far less. Noise makes
	// any shape like its own, unless the clarity is above distinct. The jumps of PSK leave it under steady.
	audible, distinct, steady = 3, 8, 60
	// drift is how many times lower than the message a carrier may wander, and fade, without counting as noise.
	drift = 4
	// A sweep rises, or falls, for more than this share of the time.
	sweepShare = 0.7
	// layerBits is what a layer saves where no plain keying could have made it, and
	// otherwise what it costs: about as much as a clock and a carrier of its own.
	layerBits = 12
)

// layer is what a detector makes of a channel. Frequencies are in the channel's cycles per sample.
type layer struct {
	detector chain.Step
	offset   float64 // of the carrier
	evidence float64

	swing             float64 // RMS
	low, median, high float64 // of the message's spectrum
	clarity           float64 // the message's power over the noise's, in its band
}

// layerOf tells AM and FM from each other, and from anything else. Noise shakes the envelope and
// the phase alike, so whichever of them holds still shows how much of the other is noise.
func layerOf(x []complex128) (l layer, ok bool) {
	envelope, freq, squelch := whileOn(x)
	if len(envelope) < fewestJudged {
		return l, false
	}
	level := dsp.Mean(envelope)
	envelope = dsp.RemoveDC(dsp.Scale(envelope, 1/level))
	l.offset, freq = dsp.Mean(freq), dsp.RemoveDC(freq)
	size := min(mostBins, 1<<bits.Len(uint(len(freq)/fewestStretches))/2)
	am, fm := dsp.PowerSpectrum(envelope, size).Power[1:], dsp.PowerSpectrum(freq, size).Power[1:]
	amNoise, fmNoise := make([]float64, len(am)), make([]float64, len(am))
	for k := range am {
		gain := math.Pow(math.Sin(math.Pi*float64(k+1)/float64(size))/math.Pi, 2) // from phase to frequency
		amNoise[k], fmNoise[k] = fm[k]/gain, am[k]*gain
	}
	if dsp.Power(envelope) < mostRipple && l.judge(freq, fm, fmNoise) && l.swing > leastDepth*l.median {
		l.detector = chain.FM{Squelch: rounded(squelch)}
	} else if l.judge(envelope, am, amNoise) && l.swing > leastDepth {
		l.detector = chain.AM{Level: rounded(level), Squelch: rounded(squelch)}
	}
	return l, l.detector != nil
}

// whileOn returns the envelope and the frequency of x while its carrier is on, and a squelch for when it is not.
func whileOn(x []complex128) (envelope, freq []float64, squelch float64) {
	blocks := slices.Collect(slices.Chunk(x, chain.SquelchSpan))
	if len(x) < fewestJudged {
		return nil, nil, 0
	}
	powers := list.Map(blocks, dsp.Power)
	sorted := slices.Sorted(slices.Values(powers))
	on := onShare * sorted[len(sorted)-fewestJudged/chain.SquelchSpan/2]
	if quiet := sorted[int(quietShare*float64(len(sorted)))]; quiet*overNoise < on {
		squelch = overNoise * quiet
	}
	for i := 1; i < len(blocks)-1 && len(freq) < mostJudged; i++ {
		if min(powers[i-1], powers[i], powers[i+1]) > on {
			envelope = append(envelope, dsp.Abs(blocks[i])...)
			freq = append(freq, modem.Discriminate(x[i*chain.SquelchSpan-1:][:chain.SquelchSpan+1])[1:]...)
		}
	}
	return envelope, freq, squelch
}

// judge reports whether a detector's wave is audio, given its spectrum and that of its noise, both from the first bin on.
func (l *layer) judge(wave, power, noise []float64) bool {
	sums := make([]float64, len(power))
	for k := range sums {
		sums[k] = max(0, power[k]-2*noise[k])
	}
	total := floats.CumSum(sums, sums)[len(sums)-1]
	if !(total > leastShare*floats.Sum(power)) {
		return false
	}
	binAt := func(share float64) int { k, _ := slices.BinarySearch(sums, share*total); return k + 1 }
	bin, top := 0.5/float64(len(sums)), binAt(1-tailShare)
	l.low, l.median, l.high = bin*float64(binAt(tailShare)), bin*float64(binAt(0.5)), bin*float64(top)
	bottom := binAt(tailShare) / drift
	l.clarity, l.swing = floats.Sum(power[bottom:top])/floats.Sum(noise[bottom:top]), math.Sqrt(dsp.Power(wave)*total/floats.Sum(power))

	width := max(1, int(1/(2*audioRoom*l.high))) // keeps the corners of a square wave
	wave = dsp.MovingAverage(wave, width, width)
	shape := stat.ExKurtosis(wave, nil) + 3 - math.Pow(stat.Skew(wave, nil), 2)
	isBandPass := l.low > bandPass*l.median && l.low > 2*bin
	switch {
	case !(shape > twoLevels && l.clarity > audible) || sweeps(wave, int(1/(audioRoom*l.median))/width):
		return false
	case isBandPass && l.high-l.low < narrow*l.median, shape > manyLevels && (l.clarity > steady || isBandPass && l.clarity > distinct):
		l.evidence = layerBits
	default:
		l.evidence = -layerBits
	}
	return l.evidence > 0 || isBandPass
}

// sweeps reports whether a wave is a sawtooth, as the frequency of chirps is, by its changes over a lag.
func sweeps(wave []float64, lag int) bool {
	lag = max(1, min(lag, len(wave)/2))
	rises := 0.0
	for i, v := range wave[lag:] {
		if v > wave[i] {
			rises++
		}
	}
	rises /= float64(len(wave) - lag)
	return max(rises, 1-rises) > sweepShare
}

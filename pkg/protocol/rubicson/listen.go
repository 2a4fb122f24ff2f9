package rubicson

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	// envelopeSamples is the fewest samples to a tick at which an envelope is kept, if the capture has as many.
	envelopeSamples = 8

	// mostCarriers bounds the work in a crowded band. Steady tones count too.
	mostCarriers = 16
	// leastProminence is how many times the power of the bins about it a carrier's must have. A window's
	// spectrum of noise is level to 5%, and a sensor that can just be read stands five times as high.
	leastProminence = 1.4
	// neighbours is how many bins to each side that is judged by: far more than a pulse's own width.
	neighbours = 8
)

// listen returns the rows in x in order of time, and overwrites x. It tunes to each carrier, and then
// takes the whole band at once, for a transmitter whose frequency swings too far to stay in tune.
func listen(x []complex128, rate float64) (found []sighting) {
	perTick := tick * rate
	if float64(len(x)) < rowBits*shortestPeriod*perTick {
		return nil
	}
	step := max(1, int(perTick/envelopeSamples))
	removeDC(x, step)
	for _, freq := range carriers(x, perTick) {
		for _, s := range rowsIn(dsp.Abs(matched(tuned(x, freq, step), perTick/float64(step))), rate/float64(step)) {
			s.carrier = freq * rate
			found = append(found, s)
		}
	}
	var powers []float64
	for block := range slices.Chunk(x, step) {
		powers = append(powers, dsp.Power(block))
	}
	for _, s := range rowsIn(matched(powers, perTick/float64(step)), rate/float64(step)) {
		row := x[min(int(s.start*rate), len(x)-1):min(int(s.end*rate)+1, len(x))]
		s.carrier = cmplx.Phase(cmplxs.Dot(row[:len(row)-1], row[1:])) / (2 * math.Pi) * rate
		found = append(found, s)
	}
	// An image or a harmonic repeats the rows of a stronger carrier.
	found = list.Distinct(found, len(found), func(kept, next sighting) bool { return next.isCopy(kept, 0.5) })
	list.Rank(found, func(s sighting) float64 { return -s.start })
	return found
}

// removeDC subtracts the level at which x rests. The mean would not do: a carrier
// that lies on the DC spike is part of it. But it is mostly off, so the median ignores it.
func removeDC(x []complex128, step int) {
	var means []complex128
	for block := range slices.Chunk(x, step) {
		means = append(means, dsp.Mean(block))
	}
	cmplxs.AddConst(-complex(quantile(dsp.Real(means), 0.5), quantile(dsp.Imag(means), 0.5)), x)
}

// quantile returns about the value that this share of x is below, from a few hundred of them.
func quantile(x []float64, share float64) float64 {
	const enough = 300
	return list.Quantile(dsp.Every(x, len(x)/enough|1, 0), share)
}

// carriers returns the peaks of the spectrum in cycles per sample, the strongest first.
func carriers(x []complex128, perTick float64) []float64 {
	size := max(4*neighbours, 1<<int(math.Round(math.Log2(perTick)))) // a bin is about as wide as a pulse's spectrum
	spectrum := dsp.PowerSpectrum(x, size)
	ring := slices.Concat(spectrum.Power[size-neighbours:], spectrum.Power, spectrum.Power[:neighbours]) // the band's edges meet
	type peak struct{ freq, power float64 }
	var peaks []peak
	for k, power := range spectrum.Power {
		about := ring[k:][:2*neighbours+1]
		top := about[neighbours-1:][:3]
		if power > top[0] && power >= top[2] && power > leastProminence*quantile(about, 0.25) {
			bins, _ := dsp.Spectrum{Freq: []float64{-1, 0, 1}, Power: top}.Peak()
			peaks = append(peaks, peak{math.Remainder(spectrum.Freq[k]+bins/float64(size), 1), power})
		}
	}
	list.Rank(peaks, func(p peak) float64 { return p.power })
	return list.Map(peaks[:min(len(peaks), mostCarriers)], func(p peak) float64 { return p.freq })
}

// tuned mixes freq down to zero and decimates by step, with no delay.
func tuned(x []complex128, freq float64, step int) (y []complex128) {
	// Only the middle quarter of the new band is used, so the filter may fall slowly.
	const delay, block = 2, 4096
	mixer, decimator := dsp.NewMixer(-freq), dsp.NewResampler[complex128](dsp.LowPass(2*delay*step+1, 0.4/float64(step)), 1, step)
	var mixed, kept []complex128
	y = make([]complex128, 0, len(x)/step+delay+1)
	for chunk := range slices.Chunk(x, block) {
		mixed = mixer.Process(mixed, chunk)
		kept = decimator.Process(kept, mixed)
		y = append(y, kept...)
	}
	return append(y, decimator.Process(nil, make([]complex128, delay*step))...)[delay:]
}

// matched averages over about a pulse. The width is odd, so that nothing is delayed.
func matched[T dsp.Sample](x []T, perTick float64) []T {
	return dsp.MovingAverage(x, int(perTick-1)|1, 1)
}

package identify

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
)

// mostFaintSamples bounds the tuned samples in which a faint carrier and clock are sought.
const mostFaintSamples = 1 << 18

// findFaintChips returns readings as BPSK whose symbols are too noisy to show
// two groups. They mean something only if they turn out to repeat a chip code.
func findFaintChips(s *scene) (signals []Signal) {
	const faintContrast = 8 // 9 dB over the noise; stronger chips show their two groups to the usual search
	if !s.known.allows(BPSK) {
		return nil
	}
	if plain := s.untuned(); plain != nil {
		signals = append(signals, plain.faintChips(true)...)
	}
	if s.band.StandsOut && s.band.Contrast < faintContrast {
		if signals = append(signals, s.faintChips(false)...); s.mayBeBaseband() {
			signals = append(signals, s.baseband().faintChips(false)...)
		}
	}
	return signals
}

// faintChips finds the carrier in the square of everything, and the clock in what lies along it.
func (s *scene) faintChips(eachSample bool) (signals []Signal) {
	const (
		fewestChips = 10 * fewestSymbols // each says little when it is faint
		leastLine   = 20                 // times the mean bin of the square; the highest of n in noise has about ln n
	)
	// A faint burst's edges are vague, so the whole of it is read.
	l := Lock{Period: 1, Gain: 1}
	l.Start, l.End = 0, len(s.tuned)
	x, width := middle(s.tuned, mostFaintSamples), min(1, s.band.Width*s.tuning.step())
	if len(x) < fewestChips {
		return nil
	}
	carrier := Finding{What: "carrier", Value: "none", Evidence: "The wave itself moves between the levels."}
	if !s.tuning.Baseband {
		if !eachSample {
			x = measure.Smoothed(x, 0.6*width)
		}
		squared := dsp.Multiply(x, x)
		tones := estimate.Carriers(x, 2, 1)
		if len(tones) == 0 {
			return nil
		}
		line := measure.StrongestTone(squared, 2*tones[0].Freq, 0.5/float64(len(x)))
		mean := dsp.Mean(dsp.Mix(nil, squared, -line))
		height := dsp.AbsSquared(mean) / dsp.Power(squared) * float64(len(x)) * width
		if height < leastLine {
			return nil
		}
		l.Freq = line / 2
		l.Gain = cmplx.Rect(1, -cmplx.Phase(mean)/2+2*math.Pi*l.Freq*float64((len(s.tuned)-len(x))/2))
		carrier.Value = s.frequency(s.tuning.Freq + l.Freq/s.tuning.step())
		carrier.Evidence = fmt.Sprintf("The square of the signal has a line at twice that, %.0f dB above the noise.", dsp.DB(height))
	}
	if eachSample {
		return s.faintSignal(l.filling(l.Burst), carrier, "The spectrum is flat, so each sample was taken for a chip.")
	}
	along := dsp.Complex(dsp.Real(dsp.Scale(dsp.Mix(nil, s.tuned, -l.Freq), l.Gain)))
	at := func(period float64, evidence string) []Signal {
		if period > float64(len(s.tuned)) { // only a given one can be, and its filter might not fit in memory
			return nil
		}
		return s.faintSignal(strongestInstant(s.tuned, l, max(2, period)), carrier, evidence)
	}
	for _, line := range s.symbolRates(middle(along, mostFaintSamples), width/2, width*2, 3) {
		signals = append(signals, at(1/line.rate, s.rateFinding(0, line).Evidence)...)
	}
	return s.withEveryChip(signals, at)
}

// withEveryChip mends a chip rate that is too slow for the band. A code draws lines
// at every multiple of the bit rate, and gentle pulses may leave the chips' own no
// taller. Any of them gives the length of a bit, and then other counts of chips can be tried.
func (s *scene) withEveryChip(signals []Signal, at func(period float64, evidence string) []Signal) []Signal {
	const (
		fillsBand        = 1.05     // the band's width over the chip rate, where no chips are missing
		slowest, fastest = 0.9, 1.4 // chip rates to try, over the band's width
		mostRivals       = 24       // to bound the work
	)
	clearest := func(signals []Signal) (source Signal, chips int) {
		clarity := 0.0
		for _, signal := range signals {
			if despread, ok := despreadSignal(signal); ok && despread.clarity() > clarity {
				source, chips, clarity = signal, len(despread.Code.Chips), despread.clarity()
			}
		}
		return source, chips
	}
	source, chips := clearest(signals)
	if chips == 0 || s.known.SamplesPerSymbol > 0 || source.SamplesPerSymbol*s.band.Width < fillsBand {
		return signals
	}
	bit, rivals := source.SamplesPerSymbol*float64(chips), []Signal{source}
	for count := max(chips+1, int(slowest*bit*s.band.Width)); float64(count) < fastest*bit*s.band.Width && len(rivals) < mostRivals && s.ctx.Err() == nil; count++ {
		rivals = append(rivals, at(bit/float64(count)/s.tuning.step(), "The signal's changes have spectral lines at multiples of the bit rate. As the chip rate, this multiple despreads with the least scatter.")...)
	}
	source, _ = clearest(rivals)
	return []Signal{source}
}

// faintSignal reads a lock as BPSK, unless it holds nothing.
func (s *scene) faintSignal(l Lock, carrier Finding, rateEvidence string) []Signal {
	power, points := dsp.Power(dsp.Real(dsp.Scale(l.matched(s.tuned, 0), l.Gain))), modem.Constellation{-1, 1}
	if !(power > 0) || s.ctx.Err() != nil {
		return nil
	}
	l.Gain /= complex(math.Sqrt(power), 0)
	period := l.Period * s.tuning.step()
	return []Signal{{Modulation: BPSK, Carrier: math.Remainder(s.tuning.Freq+l.Freq/s.tuning.step(), 1), SamplesPerSymbol: period,
		Points: points, Symbols: [][]complex128{l.symbols(s.tuned, 0, points)}, Receiver: &Linear{Tuning: s.tuning, Bursts: []Lock{l}, Points: points},
		Findings: []Finding{{What: "symbol rate", Value: s.symbolLength(period), Evidence: rateEvidence}, carrier,
			{What: "modulation", Value: string(BPSK), Evidence: "The chips are too noisy to show two groups, but as hard decisions they repeat a spreading code."}}}}
}

// strongestInstant returns l at this period, timed to where the matched filter gives most.
func strongestInstant(x []complex128, l Lock, period float64) Lock {
	const instants = 8
	l.Period = period
	var trials []Lock
	for instant := range instants {
		l.First = period * float64(instant) / instants
		trials = append(trials, l.filling(l.Burst))
	}
	return list.Best(trials, func(l Lock) float64 { return dsp.Power(dsp.Real(dsp.Scale(l.matched(x, 0), l.Gain))) })
}

package modulator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	fewestSamples = (symbolsPerByte-1)*samplesPerSymbol + 2*tailSamples + 1
	// mostSamples bounds the symbols, which are held in memory; the samples are not.
	mostSamples = 1 << 27
	// mostMisfit is the share of the signal's power by which a capture may differ
	// from its payload sent again, over and above white noise. Half the symbol rate, the nearest miss, leaves 5%.
	mostMisfit = 0.02
	// leastEsN0, as a ratio, is where about one bit in 100 is wrong.
	leastEsN0 = 5
	// leastEnergy is the burst's, over the noise's density. The best byte that noise makes by chance has about 25.
	leastEnergy = 40
)

var errNoSignal = errors.New("found no root-raised-cosine QPSK at 16 samples per symbol: this is noise, or another kind of capture")

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if f.Samples < fewestSamples {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: one byte and its filter tails take %d", f.Samples, fewestSamples)
	}
	if f.Samples > mostSamples {
		return lesson.Solution{}, fmt.Errorf("%d samples are more than the %d that this receiver takes, a payload of 2 MB", f.Samples, mostSamples)
	}
	r := recording{ctx, f, 0, f.Samples}
	if err := probe(r); err != nil {
		return lesson.Solution{}, err
	}
	b, err := bestTiming(r, progress)
	if err != nil {
		return lesson.Solution{}, err
	}
	esN0, err := verify(r, b)
	if err != nil {
		return lesson.Solution{}, err
	}
	payload, quarterTurns := upright(b.symbols[b.first:b.end], b.gain)
	s := lesson.Solution{Message: textOrHex(payload), Copies: 1, Payload: payload, Notes: notes(b, esN0, quarterTurns),
		Span: lesson.Span{Start: b.peak(b.first), End: b.peak(b.end)}}
	s.SuspectNoise(b.wrongBits(esN0))
	if b.hasCompany() {
		s.Suspect("More signal lies beyond a gap, and may be the rest of it.")
	}
	return s, nil
}

// probe refuses a long capture of another kind at the cost of one reading, by trying
// only the stretch that has most energy in the signal's band.
func probe(r recording) error {
	const (
		block   = blockSymbols * samplesPerSymbol
		longest = 16 * block // of a capture that is quick to try whole
	)
	if r.samples <= longest {
		return nil
	}
	strongest, most := 0, math.Inf(-1)
	x := make([]complex128, block)
	for start := 0; start < r.samples; start += block {
		n, err := r.file.ReadIQ(x, start)
		if err = cmp.Or(err, r.ctx.Err()); err != nil {
			return err
		}
		var all residue
		if all.add(x[:n]); all.misfit() > most {
			strongest, most = start, all.misfit()
		}
	}
	from := max(0, strongest-block) // with the blocks to each side, which a short burst may reach into
	part := recording{r.ctx, r.file, from, min(3*block, r.samples-from)}
	b, err := bestTiming(part, func(float64) {})
	if err != nil {
		return err
	}
	if _, err := verify(part, b); errors.Is(err, errNoSignal) {
		return err
	}
	return nil
}

// bestTiming returns the burst at whichever of the 16 timings explains the most
// energy. The usual shortcut, to read where the matched filter's output is
// strongest, needs changing symbols: a payload of mostly zeros defeats it.
func bestTiming(r recording, progress lesson.Progress) (burst, error) {
	noise, err := r.noise()
	if err != nil {
		return burst{}, err
	}
	var best burst
	// The energy has one hump, so each round tries to both sides of the best, half as far as before.
	rounds := [][]int{{0, 8}, {-4, 4}, {-2, 2}, {-1, 1}}
	for i, steps := range rounds {
		centre := best.timing
		for _, step := range steps {
			timing := (centre + step + samplesPerSymbol) % samplesPerSymbol
			symbols, err := r.symbols(timing)
			if err != nil {
				return burst{}, err
			}
			if b := findBurst(symbols, noise, timing); b.energy() > best.energy() {
				best = b
			}
		}
		progress(float64(i+1) / float64(len(rounds)))
	}
	if best.energy() == 0 {
		return burst{}, errNoSignal
	}
	return best, nil
}

// verify stands in for the checksum that this signal lacks. It returns the
// burst's Es/N0 as a ratio, or why its bytes cannot be trusted.
func verify(r recording, b burst) (esN0 float64, err error) {
	left, err := subtract(r, b)
	if err != nil {
		return 0, err
	}
	count := float64(b.end - b.first)
	signalEnergy := samplesPerSymbol * b.energy()
	esN0 = signalEnergy / count / (left.energy / left.samples)
	switch {
	case count*esN0 < leastEnergy || left.misfit() > mostMisfit*signalEnergy:
		return 0, errNoSignal
	case esN0 < leastEsN0:
		return 0, errors.New("found nothing clear enough to demodulate: any symbols here have an Es/N0 of less than 7 dB")
	case b.peak(b.first) < samplesPerSymbol || b.peak(b.end) >= r.samples:
		return 0, errors.New("the signal runs up to the edge of the file, so bytes may be missing; record all of it, filter tails included")
	case b.hasGap():
		return 0, errors.New("the signal drops out part of the way through; if these are several transmissions, cut out one")
	case b.straySymbols(esN0):
		return 0, errors.New("the symbols do not make whole bytes, four to each, so some are missing; record all of the signal")
	}
	return esN0, nil
}

// residue sums up what is left of a capture once a burst is taken out.
type residue struct {
	samples, energy float64
	slowEnergy      float64 // what averaging in runs of slowRun leaves of energy
}

const slowRun = samplesPerSymbol / 2

func (r *residue) add(x []complex128) {
	r.samples += float64(len(x))
	r.energy += real(cmplxs.Dot(x, x))
	for run := range slices.Chunk(x, slowRun) {
		r.slowEnergy += float64(len(run)) * dsp.AbsSquared(dsp.Mean(run))
	}
}

// misfit returns the energy in the signal's band that white noise does not
// explain, even with four standard deviations of luck.
func (r *residue) misfit() float64 {
	white := (r.energy - r.slowEnergy) / (slowRun - 1)
	return r.slowEnergy - white*(1+4/math.Sqrt(r.samples/slowRun))
}

// subtract sends the burst's decisions again, and compares them with the capture, tails included.
func subtract(r recording, b burst) (residue, error) {
	var left residue
	shaper := dsp.NewResampler[complex128](pulse, samplesPerSymbol, 1)
	end := min(b.peak(b.end-1)+tailSamples+1, r.samples)
	for k := b.first; b.peak(k)-tailSamples < end; k += blockSymbols {
		start := b.peak(k) - tailSamples
		decided := make([]complex128, min(blockSymbols, b.end+2*tailSymbols-k))
		for i := range min(len(decided), b.end-k) {
			decided[i] = b.gain * mapping[mapping.Nearest(b.symbols[k+i]/b.gain)]
		}
		x, err := r.window(start, min(len(decided)*samplesPerSymbol, end-start))
		if err != nil {
			return left, err
		}
		cmplxs.Sub(x, shaper.Process(nil, decided)[:len(x)])
		left.add(x[max(0, -start):])
	}
	return left, nil
}

func notes(b burst, esN0 float64, quarterTurns int) (said []string) {
	degrees := cmplx.Phase(b.gain) * 180 / math.Pi
	if quarterTurns != 0 {
		said = append(said, fmt.Sprintf("The phase offset is taken to be %.0f°, because that makes the payload text.", math.Remainder(degrees+90*float64(quarterTurns), 360)))
	} else if math.Abs(degrees) > 10 {
		said = append(said, fmt.Sprintf("The phase offset is taken to be %.0f°; the signal cannot show a further quarter or half turn (phase ambiguity).", degrees))
	}
	if wrong := b.wrongBits(esN0); wrong > 0.01 {
		said = append(said, fmt.Sprintf("At this Es/N0, %.1f dB, expect %.2f wrong bits; the signal has no checksum to find them by.", dsp.DB(esN0), wrong))
	}
	if b.hasCompany() {
		said = append(said, "The file holds another signal before or after this one, which was not read.")
	}
	return said
}

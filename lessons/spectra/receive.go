package spectra

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	mostSamples      = 2_000_000
	fewestCharacters = 8
	mostClocks       = 12 // candidates to try
	// Each slot's spectrum is padded to this size, so that a lane is never far from a bin.
	slotBins = 4096
	// slotSlack is the share of a slot by which the clock may misplace its edge.
	slotSlack = 0.2
)

var errNoTape = errors.New("found no row of seven tones that spell text beside a clock tone: this is noise, or another kind of capture")

func solve(ctx context.Context, f *capture.File, _ lesson.Progress) (lesson.Solution, error) {
	wave, err := f.Real(0, min(f.Samples, mostSamples))
	if err != nil {
		return lesson.Solution{}, err
	}
	solution, err := receive(ctx, wave)
	if err == nil && f.Samples > mostSamples {
		solution.Notes = append(solution.Notes, fmt.Sprintf("Only the first %d samples were read.", mostSamples))
		solution.Span = lesson.Span{End: mostSamples}
	}
	return solution, err
}

func receive(ctx context.Context, wave []float64) (lesson.Solution, error) {
	if len(wave) < fewestCharacters*shortestSlot {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few to hold a tape", len(wave))
	}
	candidates, err := clocks(ctx, wave)
	if err != nil {
		return lesson.Solution{}, err
	}
	for _, c := range candidates[:min(mostClocks, len(candidates))] {
		if err := ctx.Err(); err != nil {
			return lesson.Solution{}, err
		}
		data, apart := cutIntoSlots(wave, c).read()
		if solution, score := lesson.RepeatedText(data); len(data) >= fewestCharacters && score > 0 {
			// A tape that fills the capture, and stops within a slot, was cut.
			if spare := math.Mod(float64(len(wave))-c.start, c.slot) / c.slot; float64(len(data)+1)*c.slot > float64(len(wave)) && min(spare, 1-spare) > slotSlack {
				solution.SuspectCut()
			}
			solution.Notes = append(solution.Notes, fmt.Sprintf(
				"A character lasts %.0f samples. The clock is near %.3f cycles per sample, and the lanes are %.4f apart.", c.slot, c.freq, math.Abs(apart)))
			return solution, nil
		}
	}
	return lesson.Solution{}, errNoTape
}

// slots holds each slot's amplitude at every bin, as a share of the clock's.
type slots struct {
	levels   [][]float64
	clockBin int
	closest  float64 // how many bins apart two tones must be to be told apart
}

// cutIntoSlots keeps the slots from the clock's first beat to its last, and one
// more at each end. It keeps none unless the clock beats steadily in between.
func cutIntoSlots(wave []float64, c clock) slots {
	s := slots{closest: 2.5 * slotBins / c.slot}
	var spectra []dsp.Spectrum
	total := dsp.Spectrum{Power: make([]float64, slotBins/2+1)}
	for start := c.start; start+0.75*c.slot < float64(len(wave)); start += c.slot {
		one := dsp.PowerSpectrum(wave[max(0, int(start)):min(len(wave), int(start+c.slot))], slotBins)
		spectra, total = append(spectra, one), dsp.Spectrum{Freq: one.Freq, Power: dsp.Add(total.Power, one.Power)}
	}
	if len(spectra) < fewestCharacters {
		return s
	}
	freq, _ := total.Between(c.freq-1.5/frameSize, c.freq+1.5/frameSize).Peak()
	s.clockBin = int(math.Round(freq * slotBins))
	ticks := list.Map(spectra, func(one dsp.Spectrum) float64 { return one.Power[s.clockBin] })
	full := slices.Sorted(slices.Values(ticks))[len(ticks)-fewestCharacters/2]
	var beats []int
	for i, tick := range ticks {
		if tick > full/4 {
			beats = append(beats, i)
		}
	}
	if len(beats) == 0 {
		return s
	}
	first, last := beats[0], beats[len(beats)-1]
	if expected := (last-first)/2 + 1; 10*max(len(beats)-expected, expected-len(beats)) > expected {
		return s
	}
	for _, one := range spectra[max(0, first-1):min(len(spectra), last+2)] {
		for k, power := range one.Power {
			one.Power[k] = math.Sqrt(power / full)
		}
		s.levels = append(s.levels, one.Power)
	}
	return s
}

// read tries every spacing of the lanes, on both sides of the clock. It returns
// the best, in cycles per sample, and no data if none is clear.
func (s slots) read() (data []byte, apart float64) {
	const widest = slotBins / 2 / dataLanes
	var most float64
	for step := -float64(widest); step <= widest; step += 0.25 {
		if lowBit := float64(s.clockBin) - dataLanes*step; math.Abs(step) < s.closest || lowBit < 0 || lowBit > slotBins/2 {
			continue
		}
		if reading, fit := s.readLanes(step); fit > most {
			data, apart, most = reading, step/slotBins, fit
		}
	}
	if most < float64(len(data)) { // text has about four holes a character
		return nil, 0
	}
	return bytes.Trim(data, "\x00"), apart
}

// readLanes also returns a fit, to which a tone as loud as the clock adds 1,
// silence adds nothing, and a level that is neither adds less.
func (s slots) readLanes(step float64) (data []byte, fit float64) {
	data = make([]byte, len(s.levels))
	for lane := range dataLanes {
		bin := int(math.Round(float64(s.clockBin) - float64(dataLanes-lane)*step))
		for i, levels := range s.levels {
			if level := levels[bin]; level > 0.5 {
				data[i] |= 1 << lane
				fit += max(-1, 1-8*(level-1)*(level-1))
			} else {
				fit -= 4 * level * level
			}
		}
	}
	return data, fit
}

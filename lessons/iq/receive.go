package iq

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
)

const (
	mostSamples  = 10_000_000 // the receiver holds the whole signal in memory
	mostStations = 4
	fewestRuns   = 12
	shortestBit  = 16   // samples
	halfChannel  = 0.08 // cycles a sample on each side of a carrier
	quietShare   = 0.25 // of the station's power: half its amplitude
)

var errNoText = errors.New("found no station that spells text by switching between two frequencies (FSK): this is noise, or another kind of capture")

func receive(ctx context.Context, x []complex128) (lesson.Solution, error) {
	if len(x) < fewestRuns*shortestBit {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few to hold a message", len(x))
	}
	for _, carrier := range stations(x) {
		if err := ctx.Err(); err != nil {
			return lesson.Solution{}, err
		}
		baseband := smooth(dsp.Mix(nil, x, -carrier), dsp.LowPass(63, halfChannel))
		from, to := estimate.ActiveSpan(baseband, 2*shortestBit+1, quietShare)
		if to-from < shortestBit {
			continue
		}
		speed := smooth(modem.Discriminate(baseband[from:to]), dsp.Boxcar(shortestBit/2+1))
		received, bitLength := toBits(runs(speed))
		if solution, skip, ok := toText(received); ok {
			if from < shortestBit && skip != 0 || to > len(x)-shortestBit && (len(received)-skip)%8 != 0 {
				solution.SuspectCut()
			}
			solution.Notes = append(solution.Notes, fmt.Sprintf("The carrier is near %+.2f cycles per sample, and a bit lasts %.1f samples.", carrier, bitLength))
			return solution, nil
		}
	}
	return lesson.Solution{}, errNoText
}

// stations returns the middles of the strongest channels, the strongest first.
func stations(x []complex128) (carriers []float64) {
	s := dsp.PowerSpectrum(x, 256)
	for range mostStations {
		carrier := s.Freq[floats.MaxIdx(s.Power)]
		// The peak is one of the station's two frequencies, so the other may be a whole channel away.
		var weight, moment float64
		for k, freq := range s.Freq {
			if away := math.Remainder(freq-carrier, 1); math.Abs(away) < 1.5*halfChannel {
				weight, moment, s.Power[k] = weight+s.Power[k], moment+away*s.Power[k], 0
			}
		}
		if middle := carrier + moment/weight; !math.IsNaN(middle) {
			carriers = append(carriers, math.Remainder(middle, 1))
		}
	}
	return carriers
}

// smooth filters x by an odd number of symmetric taps, with no delay.
func smooth[T dsp.Sample](x []T, taps []float64) []T {
	return dsp.Convolve(x, taps)[len(taps)/2:][:len(x)]
}

// run is a stretch of one frequency.
type run struct {
	bit    byte
	length float64
}

// runs cuts speed where it passes from one of its two levels to the other.
func runs(speed []float64) (found []run) {
	sorted := slices.Sorted(slices.Values(speed))
	low, high := sorted[len(sorted)/8], sorted[len(sorted)*7/8]
	// A change must pass the middle by a margin, so that noise does not split a run.
	middle, margin := (low+high)/2, (high-low)/5
	current := run{bit: bits.FromNRZ([]float64{speed[min(len(speed)-1, shortestBit/2)] - middle})[0]}
	for _, v := range speed {
		if current.bit == 0 && v > middle+margin || current.bit == 1 && v < middle-margin {
			found, current = append(found, current), run{bit: 1 - current.bit}
		}
		current.length++
	}
	return append(found, current)
}

// toBits returns no bits unless nearly every run is a whole number of them.
// Each run is measured afresh, so the transmitter's clock may drift.
func toBits(all []run) (received []byte, bitLength float64) {
	if len(all) < fewestRuns {
		return nil, 0
	}
	lengths := list.Map(all[1:len(all)-1], func(r run) float64 { return r.length })
	slices.Sort(lengths)
	single := lengths[len(lengths)/6] // in text, about half of the runs are one bit long
	var count float64
	for _, length := range lengths {
		count += math.Round(length / single)
	}
	bitLength = floats.Sum(lengths) / count
	misfits := 0
	for _, r := range all {
		whole := math.Round(r.length / bitLength)
		if math.Abs(r.length/bitLength-whole) > 0.25 {
			misfits++
		}
		received = append(received, slices.Repeat([]byte{r.bit}, int(whole))...)
	}
	// A steady warble has runs of one length only.
	if misfits > 2+len(all)/10 || bitLength < 0.9*shortestBit || count < 1.1*float64(len(lengths)) {
		return nil, 0
	}
	return received, bitLength
}

// toText tries the eight places at which a byte may begin, and says how many bits come before the first.
func toText(received []byte) (best lesson.Solution, skipped int, ok bool) {
	var most float64
	for skip := range min(8, len(received)) {
		if solution, score := lesson.RepeatedText(bits.Pack(received[skip:], bits.HighFirst)); score > most {
			best, skipped, most = solution, skip, score
		}
	}
	return best, skipped, most > 0
}

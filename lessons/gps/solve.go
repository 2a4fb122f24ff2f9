package gps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/gps"
)

// reader returns n real samples from start, or as many as there still are.
type reader func(start, n int) ([]float64, error)

// solve takes real samples for spread text, and I/Q for the sky.
func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.Real(0, window); err == nil {
		return receiveText(ctx, f.Real, f.Samples, progress)
	}
	start, err := f.IQ(0, window)
	if err != nil {
		return lesson.Solution{}, err
	}
	solution, skyErr := findSatellites(ctx, f)
	if skyErr == nil {
		return solution, nil
	}
	// Real samples may have been stored with nothing in Q, or have no header and been taken for pairs.
	read, samples := unpaired(f), 2*f.Samples
	if !slices.ContainsFunc(start, func(v complex128) bool { return imag(v) != imag(start[0]) }) {
		read, samples = inPhase(f), f.Samples
	}
	if solution, err := receiveText(ctx, read, samples, progress); err == nil {
		return solution, nil
	}
	return lesson.Solution{}, cmp.Or(ctx.Err(), skyErr)
}

func inPhase(f *capture.File) reader {
	return func(start, n int) ([]float64, error) {
		x, err := f.IQ(start, n)
		return dsp.Real(x), err
	}
}

func unpaired(f *capture.File) reader {
	return func(start, n int) ([]float64, error) {
		pairs, err := f.IQ(start/2, n/2+1)
		x := make([]float64, 0, 2*len(pairs))
		for _, v := range pairs {
			x = append(x, real(v), imag(v))
		}
		x = x[min(start%2, len(x)):]
		return x[:min(n, len(x))], err
	}
}

func findSatellites(ctx context.Context, f *capture.File) (lesson.Solution, error) {
	found, err := gps.Frames(ctx, protocol.Source{Len: f.Samples, Read: f.ReadIQ}, f.Rate)
	switch {
	case errors.As(err, new(protocol.RateError)):
		return lesson.Solution{}, fmt.Errorf("%w; if that is not the file's rate, give --rate", err)
	case err != nil:
		return lesson.Solution{}, err
	case len(found) == 0:
		return lesson.Solution{}, fmt.Errorf("found no GPS satellite at %.10g samples per second: this is noise, or is not tuned to within 10 kHz of 1575.42 MHz, or needs another --rate or --format", f.Rate)
	}
	solution := lesson.Solution{ConfirmedBy: lesson.ByCode}
	var prns []int
	slices.SortFunc(found, func(a, b protocol.Frame) int { return cmp.Compare(a.Data[0], b.Data[0]) })
	for _, frame := range found {
		s := frame.Detail.(gps.Satellite)
		prns = append(prns, s.PRN)
		solution.Satellites = append(solution.Satellites, lesson.Satellite{PRN: s.PRN, CodeStartSample: s.CodeStart,
			DopplerHz: float64(int(math.Round(s.Doppler))), PeakOverMean: math.Round(10*s.PeakOverMean) / 10})
	}
	solution.Message = fmt.Sprint(prns)
	solution.Payload = []byte(solution.Message)
	if used := gps.SamplesUsed(f.Rate); f.Samples > used {
		solution.Notes = []string{fmt.Sprintf("Only the first %d samples were searched.", used)}
	}
	return solution, nil
}

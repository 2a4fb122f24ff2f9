package satellite

import (
	"context"
	"errors"
	"fmt"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
)

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	audio, err := audioOf(f)
	if err != nil {
		return lesson.Solution{}, err
	}
	audio.Progress = progress
	frames, err := ax25.Frames(ctx, audio, f.Rate)
	switch {
	case errors.As(err, new(protocol.RateError)):
		return lesson.Solution{}, fmt.Errorf("%w; record a radio's audio, or give the true rate with --rate", err)
	case err != nil:
		return lesson.Solution{}, err
	case len(frames) == 0:
		return lesson.Solution{}, fmt.Errorf("found no AX.25 frame with a good CRC in %.3g s of audio: this is noise, too weak, "+
			"or not BPSK at 1,200 or 9,600 baud from a single-sideband receiver; if the rate is not %g, give it with --rate", plain.Number(float64(f.Samples)/f.Rate), f.Rate)
	}
	return solutionOf(list.Map(frames, func(f protocol.Frame) ax25.Reception { return f.Detail.(ax25.Reception) })), nil
}

// audioOf gives each channel that is worth a hearing: one, or both of two that differ.
func audioOf(f *capture.File) (protocol.Source, error) {
	_, err := f.Real(0, 1)
	if err == nil {
		return protocol.Source{Len: f.Samples, Read: func(dst []complex128, start int) (int, error) {
			audio, err := f.Real(start, len(dst))
			return copy(dst, dsp.Complex(audio)), err
		}}, nil
	}
	if _, pairErr := f.IQ(0, 1); pairErr == nil {
		return protocol.Source{Len: f.Samples, Read: f.ReadIQ}, nil
	}
	return protocol.Source{}, err
}

package fm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/rds"
)

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	samples, err := samplesOf(f)
	if err != nil {
		return lesson.Solution{}, err
	}
	samples.Progress = progress
	frames, err := rds.Frames(ctx, samples, f.Rate)
	stations := rds.Stations(frames)
	switch {
	case errors.As(err, new(protocol.RateError)):
		return lesson.Solution{}, fmt.Errorf("%w; a radio's sound has lost it, so record I/Q, or give the true rate with --rate", err)
	case err != nil:
		return lesson.Solution{}, err
	case len(stations) == 0 && len(frames) > 0:
		return lesson.Solution{}, errors.New("found RDS, but could read no whole group; record a stronger signal, or for longer")
	case len(stations) == 0:
		return lesson.Solution{}, fmt.Errorf("found no RDS in %.3g s of %s samples: this is noise, too weak, a station that sends none, "+
			"or not broadcast FM; if the rate is not %.0f, give it with --rate", plain.Number(float64(f.Samples)/f.Rate), f.Format, f.Rate)
	}
	return solutionOf(stations), nil
}

// samplesOf gives I/Q if the file has it, and otherwise its one channel, as a multiplex.
func samplesOf(f *capture.File) (protocol.Source, error) {
	_, err := f.IQ(0, 1)
	if err == nil {
		return protocol.Source{Len: f.Samples, Read: f.ReadIQ}, nil
	}
	if _, realErr := f.Real(0, 1); realErr != nil {
		return protocol.Source{}, err
	}
	return protocol.Source{Len: f.Samples, Read: func(dst []complex128, start int) (int, error) {
		multiplex, err := f.Real(start, len(dst))
		return copy(dst, dsp.Complex(multiplex)), err
	}}, nil
}

func solutionOf(stations []rds.Heard) lesson.Solution {
	first := stations[0]
	s := lesson.Solution{ConfirmedBy: lesson.ByCRC, Message: first.Name, Copies: copiesOfName(first), Text: first.Text, Payload: []byte(first.Text),
		Packets: list.Map(first.Groups, rds.Group.String)}
	for i, h := range stations {
		where := fmt.Sprintf(", %+.0f kHz from the centre", h.Carrier/1e3)
		if h.Power == 0 {
			where = ", in a multiplex"
		}
		if i == 0 {
			s.Notes = append(s.Notes, fmt.Sprintf("This is the station with PI code %04x%s.", h.PI, where))
		} else {
			s.Notes = append(s.Notes, fmt.Sprintf("A weaker station%s, is %q and says %q.", where, h.Name, h.Text))
		}
	}
	if first.Name == "" || strings.ContainsRune(first.Name+first.Text, utf8.RuneError) {
		s.Pieced = true
		s.Suspect("Part of the name or the text is missing.")
		s.Notes = append(s.Notes, "Some characters never came, and \ufffd marks a gap: record for longer, or a stronger signal.")
	}
	return s
}

// copiesOfName counts the groups of type 0 that agree with the commonest for their place, at the place that has fewest.
func copiesOfName(h rds.Heard) int {
	var pairs [4][]uint16
	for _, g := range h.Groups {
		if g[1]>>12 == 0 {
			pairs[g[1]%4] = append(pairs[g[1]%4], g[3])
		}
	}
	return slices.Min(list.Map(pairs[:], func(words []uint16) int {
		_, count := list.Commonest(words)
		return count
	}))
}

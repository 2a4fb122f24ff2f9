package wifi

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
)

// findings are what a capture held.
type findings struct {
	frames   [][]byte // the good ones, which the next three describe
	byRate   map[int]int
	freq     float64 // their sum
	mirrored int
	byStatus map[wifi.Status]int
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.IQ(0, 1); err != nil {
		return lesson.Solution{}, err
	}
	heard, err := wifi.Frames(ctx, protocol.Source{Len: f.Samples, Read: f.ReadIQ, Progress: progress}, f.Rate)
	if errors.As(err, new(protocol.RateError)) {
		err = fmt.Errorf("%w; resample the capture, or give its true rate with --rate", err)
	}
	if err != nil {
		return lesson.Solution{}, err
	}
	found := findings{byRate: map[int]int{}, byStatus: map[wifi.Status]int{}}
	for _, frame := range heard {
		found.add(frame.Detail.(wifi.Frame))
	}
	if len(found.frames) > 0 {
		return found.solution(), nil
	}
	if losses := found.losses(); len(losses) > 0 {
		return lesson.Solution{}, fmt.Errorf("found Wi-Fi, but no whole 802.11a or 802.11g frame; record a stronger signal, or for longer. %s",
			strings.Join(losses, " "))
	}
	return lesson.Solution{}, fmt.Errorf("found no 802.11a or 802.11g frame in %d %s samples at %g million a second: "+
		"this is noise or another kind of capture, or it needs --format or --rate", f.Samples, f.Format, f.Rate/1e6)
}

func (f *findings) add(frame wifi.Frame) {
	if f.byStatus[frame.Status]++; frame.Status != wifi.Good {
		return
	}
	f.frames = append(f.frames, frame.Data)
	f.byRate[frame.Mbps]++
	f.freq += frame.Freq
	if frame.Mirrored {
		f.mirrored++
	}
}

func (f *findings) solution() (s lesson.Solution) {
	s.Packets = list.Map(f.frames, hex.EncodeToString)
	var what string
	s.Message, s.Copies, what = messageIn(f.frames)
	if s.Payload = []byte(s.Message); s.Message == "" {
		what = "the first frame, since none has a network's name or readable text"
		s.Message, s.Copies, s.Payload = s.Packets[0], list.Count(s.Packets, s.Packets[0]), slices.Clone(f.frames[0])
	}
	s.ConfirmedBy = lesson.ByCRC
	// A name that is full in the midst of a flag goes on in the next frame.
	inOneFrame := slices.ContainsFunc(f.frames, func(frame []byte) bool { return bytes.Contains(frame, s.Payload) })
	if s.Pieced = !inOneFrame || len(s.Message) == longestName; !inOneFrame && s.Copies == 1 {
		s.ConfirmedBy = "" // a frame between two others may have been lost
	}
	var rates []string
	for _, r := range wifi.Rates() {
		if count := f.byRate[r.Mbps]; count > 0 {
			rates = append(rates, fmt.Sprintf("%d at %d Mbit/s", count, r.Mbps))
		}
	}
	s.Notes = append([]string{
		"The message is " + what + ".",
		"Frames whose CRC holds: " + strings.Join(rates, ", ") + ".",
		fmt.Sprintf("Their mean carrier frequency offset (CFO) is %+d kHz.", int(math.Round(f.freq/float64(len(f.frames))*wifi.SampleRate/1e3))),
	}, f.losses()...)
	if f.mirrored > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Frames turned back from a mirrored spectrum, as when I and Q are swapped: %d.", f.mirrored))
	}
	return s
}

// losses has a sentence for each kind of frame that was left out.
func (f *findings) losses() (notes []string) {
	for status, why := range []string{wifi.Damaged: "failing their CRC", wifi.CutOff: "being cut off", wifi.Newer: "being 802.11n or later"} {
		if count := f.byStatus[wifi.Status(status)]; why != "" && count > 0 {
			notes = append(notes, fmt.Sprintf("Frames left out for %s: %d.", why, count))
		}
	}
	return notes
}

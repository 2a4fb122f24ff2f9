package wavebird

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/textpacket"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
)

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.IQ(0, 1); err != nil {
		return lesson.Solution{}, err
	}
	heard, err := wavebird.Frames(ctx, protocol.Source{Len: f.Samples, Read: f.ReadIQ, Progress: progress}, f.Rate)
	whole := slices.DeleteFunc(slices.Clone(heard), func(frame protocol.Frame) bool { return frame.Data == nil })
	switch needed := int((frameBits - 0.5) * f.Rate / wavebird.BitRate); {
	case errors.As(err, new(protocol.RateError)):
		return lesson.Solution{}, fmt.Errorf("%w; resample the capture, or give its true rate with --rate", err)
	case err != nil:
		return lesson.Solution{}, err
	case f.Samples < needed:
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: one packet takes %d", f.Samples, needed)
	case len(whole) > 0:
		return solutionOf(whole, len(heard)-len(whole)), nil
	case len(heard) > 0:
		return lesson.Solution{}, errors.New("found a WaveBird's sync word, but every burst is cut off short of its 200 bits; record for longer")
	}
	return lesson.Solution{}, fmt.Errorf("found no WaveBird packet in %s samples at %g million a second: "+
		"this is noise or another kind of capture, or it needs --format or --rate", f.Format, f.Rate/1e6)
}

// solutionOf takes the whole frames, and how many bursts had a header but no whole frame.
func solutionOf(frames []protocol.Frame, cutOff int) (s lesson.Solution) {
	mistuning, mirrored := 0.0, 0
	for _, frame := range frames {
		s.Packets = append(s.Packets, hex.EncodeToString(frame.Data))
		mistuning += frame.Carrier
		if frame.Mirrored {
			mirrored++
		}
	}
	s.Message, s.Copies = list.Commonest(s.Packets)
	text, partial := textpacket.Text(s.Packets)
	if s.Text, s.Payload = text, []byte(text); text == "" {
		s.Payload = bits.Pack(bitsOf(s.Message), bits.HighFirst)
	}
	s.Notes = []string{fmt.Sprintf("The carrier frequency offset (CFO) is %+d kHz.", int(math.Round(mistuning/float64(len(s.Packets))/1e3)))}
	if mirrored > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Packets turned back from a mirrored spectrum, as when I and Q are swapped: %d.", mirrored))
	}
	if cutOff > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Bursts left out for being cut off: %d.", cutOff))
	}
	if partial {
		s.Pieced = true
		s.Suspect("A piece of its text is missing.")
		s.Notes = append(s.Notes, "Some packets carry text, but a piece of it never arrived whole.")
	}
	addController(&s)
	confirm(&s)
	return s
}

// confirm tries the message against the CRC of either kind of packet. It may be of neither kind.
func confirm(s *lesson.Solution) {
	text, partial := textpacket.Text([]string{s.Message})
	_, wrong, err := wavebird.Decode(bitsOf(s.Message))
	switch {
	case text != "" || partial || err == nil && wrong == 0:
		s.ConfirmedBy = lesson.ByCRC
	case err == nil || len(s.Controller) > 0:
		s.Suspect("The packet fails its CRC as it stands.")
	}
}

// addController decodes the packets that are a controller's.
func addController(s *lesson.Solution) {
	var decoded, mended int
	for i, frame := range s.Packets {
		message, wrong, err := wavebird.Decode(bitsOf(frame))
		if err != nil {
			continue
		}
		s.AddController(i+1, message)
		decoded, mended = decoded+1, mended+min(wrong, 1)
	}
	if decoded > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Packets that pass a controller's CRC: %d, of which %d needed error correction (FEC).", decoded, mended))
	}
}

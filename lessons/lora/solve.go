package lora

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/lora"
)

var flagShape = regexp.MustCompile(`\w+\{.+\}`)

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.IQ(0, 1); err != nil {
		return lesson.Solution{}, err
	}
	frames, err := lora.Frames(ctx, protocol.Source{Len: f.Samples, Read: f.ReadIQ, Progress: progress}, f.Rate)
	if errors.As(err, new(protocol.RateError)) {
		err = fmt.Errorf("%w; resample the capture, or give its true rate with --rate", err)
	}
	if err != nil {
		return lesson.Solution{}, err
	}
	lost := losses(frames)
	if frames = slices.DeleteFunc(frames, func(f protocol.Frame) bool { return f.Data == nil }); len(frames) > 0 {
		s := solution(list.Map(frames, func(f protocol.Frame) string { return string(f.Data) }))
		s.ConfirmedBy = lesson.ByLength // in the header
		if slices.ContainsFunc(frames, func(f protocol.Frame) bool {
			return bytes.Equal(f.Data, s.Payload) && f.Detail.(lora.Reception).Mode.CRC
		}) {
			s.ConfirmedBy = lesson.ByCRC
		}
		s.Notes = slices.Concat(s.Notes, senders(frames), lost)
		return s, nil
	}
	if len(lost) > 0 {
		return lesson.Solution{}, fmt.Errorf("found LoRa, but no whole packet; record a stronger signal, or for longer. %s", strings.Join(lost, " "))
	}
	return lesson.Solution{}, fmt.Errorf("found no LoRa preamble in %d %s samples at %.0f a second: "+
		"this is noise or another kind of capture, or it needs --format or --rate", f.Samples, f.Format, f.Rate)
}

func solution(payloads []string) (s lesson.Solution) {
	s.Packets = list.Map(payloads, func(p string) string { return hex.EncodeToString([]byte(p)) })
	texts := slices.DeleteFunc(slices.Clone(payloads), func(p string) bool { return !printable.Lines([]byte(p)) })
	if len(texts) == 0 {
		s.Message, s.Copies, s.Payload = s.Packets[0], list.Count(payloads, payloads[0]), []byte(payloads[0])
		s.Notes = []string{"The message is the first payload, since none is text. LoRaWAN's are encrypted."}
		return s
	}
	chosen, what := texts, "is text"
	if flags := slices.DeleteFunc(slices.Clone(texts), func(p string) bool { return !flagShape.MatchString(p) }); len(flags) > 0 {
		chosen, what = flags, "holds a flag"
	}
	trimmed := func(p string) string { return strings.TrimRight(p, "\x00\r\n") }
	winner, copies := list.Commonest(chosen)
	s.Message, s.Copies, s.Payload = trimmed(winner), copies, []byte(winner)
	if copies < len(texts) {
		s.Text = strings.Join(list.Map(texts, trimmed), "\n")
	}
	s.Notes = []string{"The message is the commonest payload that " + what + "."}
	return s
}

// senders has a sentence for each channel and mode, with the measurements of its first packet.
func senders(frames []protocol.Frame) []string {
	modeOf := func(f protocol.Frame) lora.Mode {
		m := f.Detail.(lora.Reception).Mode
		m.Preamble = 0 // noise may hide a chirp of it
		return m
	}
	alike := func(a, b protocol.Frame) bool {
		return modeOf(a) == modeOf(b) && a.Mirrored == b.Mirrored && math.Abs(a.Carrier-b.Carrier) < modeOf(a).Bandwidth/4
	}
	return list.Map(list.Distinct(slices.Clone(frames), len(frames), alike), func(f protocol.Frame) string {
		m, count := modeOf(f), 0
		for _, other := range frames {
			if alike(f, other) {
				count++
			}
		}
		words := fmt.Sprintf("Packets at %+.1f kHz, with %s", f.Carrier/1e3, m.Describe())
		if f.Mirrored {
			words += ", I/Q inverted"
		}
		check := "no CRC"
		if m.CRC {
			check = "a good CRC"
		}
		return fmt.Sprintf("%s and %s: %d. The first has an SNR of %.1f dB in its band.", words, check, count, f.Detail.(lora.Reception).SNR)
	})
}

// losses has a sentence for each kind of packet that was left out.
func losses(frames []protocol.Frame) (notes []string) {
	var causes []string
	for _, f := range frames {
		switch r := f.Detail.(lora.Reception); {
		case f.Data != nil:
		case r.CutOff:
			causes = append(causes, "being cut off")
		case r.Mode.CodeRate == 0:
			causes = append(causes, "a header that is damaged or implicit")
		case r.Mode.CRC:
			causes = append(causes, "a CRC that fails or is in doubt")
		default:
			causes = append(causes, "being too faint to trust without a CRC")
		}
	}
	for _, cause := range slices.Compact(slices.Sorted(slices.Values(causes))) {
		notes = append(notes, fmt.Sprintf("Packets left out for %s: %d.", cause, list.Count(causes, cause)))
	}
	return notes
}

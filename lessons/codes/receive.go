package codes

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	radio "github.com/iqbook/iqbook/lessons/wavebird"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
)

// findings are what a log has held so far.
type findings struct {
	lesson.Solution
	mendedBits int
	others     int // messages that report no state
	holdingZ   bool
	typed      []byte // the left trigger at each press of Z
}

func solveLog(ctx context.Context, log io.Reader) (lesson.Solution, error) {
	var f findings
	err := wavebird.ScanLog(cancellable{ctx, log}, f.add)
	switch {
	case errors.Is(err, wavebird.ErrNotText):
		return lesson.Solution{}, fmt.Errorf("%w; if it is a recording, give its --format", err)
	case err != nil:
		return lesson.Solution{}, err
	case len(f.Packets) > 0:
		return f.solution(), nil
	case len(f.Rejected) == 0:
		return lesson.Solution{}, errors.New("is empty; a log has a packet on each line, as 0s and 1s or in hex")
	}
	return lesson.Solution{}, fmt.Errorf("no line is a WaveBird's packet (line %d: %s); each should be a whole frame, as 200 0s and 1s or 50 hex digits",
		f.Rejected[0].Line, f.Rejected[0].Cause)
}

// solveRecording takes the last lesson's packets for the lines of a log.
func solveRecording(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	heard, err := radio.Lesson().Solve(ctx, f, progress)
	if err != nil {
		return lesson.Solution{}, err
	}
	return solveLog(ctx, strings.NewReader(strings.Join(heard.Packets, "\n")))
}

type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}

func (f *findings) add(line wavebird.Line) {
	message, mended, err := wavebird.Decode(line.Bits)
	if line.Err != nil {
		err = line.Err
	}
	if err != nil {
		f.Rejected = append(f.Rejected, lesson.Rejected{Line: line.Number, Cause: err.Error()})
		return
	}
	f.Packets = append(f.Packets, bits.Hex(message))
	f.AddController(len(f.Packets), message)
	if f.mendedBits += mended; mended == 0 {
		f.Copies++
	}
	state, ok := wavebird.StateOf(message)
	if !ok {
		f.others++
		return
	}
	holdingZ := state.Buttons&wavebird.Z != 0
	if holdingZ && !f.holdingZ {
		f.typed = append(f.typed, state.LeftTrigger)
	}
	f.holdingZ = holdingZ
}

func (f *findings) solution() lesson.Solution {
	s := f.Solution
	s.Notes = []string{fmt.Sprintf("Packets decoded: %d, of which %d needed error correction (FEC), in %d bits. Lines left out: %d.",
		len(s.Packets), len(s.Packets)-s.Copies, f.mendedBits, len(s.Rejected))}
	if f.others > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Packets that report no state, as one does each second: %d.", f.others))
	}
	if s.Message = string(f.typed); isText(s.Message) {
		s.Pieced = true
		s.Notes = append(s.Notes, "The message is the left trigger, read at each press of Z.")
	} else {
		s.Message, _ = list.Commonest(s.Packets)
		s.ConfirmedBy = lesson.ByCRC
		s.Notes = append(s.Notes, "The presses of Z spell no text, so the message is the commonest packet's.")
	}
	s.Payload = []byte(s.Message)
	return s
}

func isText(typed string) bool {
	unprintable := func(r rune) bool { return !unicode.IsPrint(r) }
	return utf8.ValidString(typed) && !strings.ContainsFunc(typed, unprintable) && bits.TextScore([]byte(typed)) > 0
}

package sensor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/rubicson"
)

// heard is a transmission whose row is good.
type heard struct {
	rubicson.Reading
	sent           rubicson.Transmission
	start, carrier float64 // seconds, hertz
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.IQ(0, 1); err != nil {
		return lesson.Solution{}, err
	}
	frames, err := rubicson.Frames(ctx, protocol.Source{Len: f.Samples, Read: f.ReadIQ, Progress: progress}, f.Rate)
	if errors.As(err, new(protocol.RateError)) {
		return lesson.Solution{}, fmt.Errorf("%w; give the true rate with --rate", err)
	} else if err != nil {
		return lesson.Solution{}, err
	}
	var good []heard
	var refused []string
	for _, frame := range frames {
		sent := frame.Detail.(rubicson.Transmission)
		if reading, err := rubicson.Parse(sent.Row); err == nil {
			good = append(good, heard{reading, sent, frame.Start, frame.Carrier})
		} else {
			refused = append(refused, bits.Hex(sent.Row))
		}
	}
	switch {
	case good == nil && refused != nil:
		return lesson.Solution{}, fmt.Errorf("found rows that are timed as a Rubicson thermometer's, such as %s, but none has its fixed bits and its CRC: "+
			"this is likely another make, which the lesson shows how to work out", refused[0])
	case good == nil:
		return lesson.Solution{}, fmt.Errorf("found no row of a Rubicson thermometer in %.3g s: this is noise, too weak, or another device, which `iqbook decode` may read; "+
			"a thermometer may be silent for a minute; if the rate is not %.0f, give it with --rate", plain.Number(float64(f.Samples)/f.Rate), f.Rate)
	}
	s := solutionOf(good)
	if refused != nil {
		s.Notes = append(s.Notes, fmt.Sprintf("Rows left out as damaged or of another make: %d, such as %s.", len(refused), refused[0]))
	}
	return s, nil
}

func solutionOf(all []heard) lesson.Solution {
	readings := list.Map(all, heard.String)
	s := lesson.Solution{ConfirmedBy: lesson.ByCRC, Message: readings[len(readings)-1], Text: strings.Join(readings, "; "), Payload: []byte(strings.Join(readings, "\n") + "\n")}
	for _, h := range all {
		s.Packets, s.Copies = append(s.Packets, bits.Hex(h.sent.Row)), s.Copies+h.sent.Copies
	}
	for _, own := range bySensor(all) {
		first, count := own[0], fmt.Sprintf("%d transmissions, the first", len(own))
		if len(own) == 1 {
			count = "1 transmission,"
		}
		s.Notes = append(s.Notes, fmt.Sprintf("Sensor %d on channel %d: %s at %.2f s and %+.1f kHz.", first.ID, first.Channel, count, first.start, first.carrier/1000))
		if text := spelt(own); text != "" {
			s.Message, s.Payload, s.Pieced, s.ConfirmedBy = text, []byte(text), true, ""
			if hasSilence(all, own) {
				s.Suspect("There is a silence where a report was due, so a character may be missing.")
			}
			s.Notes = append(s.Notes, "Its temperatures leap up and down, and in tenths of a degree each is a character: they are the message. A report that was missed would leave one out.")
		}
	}
	return s
}

// hasSilence reports whether, while one sensor was sending, nothing at all came for much longer than it usually pauses.
func hasSilence(all, own []heard) bool {
	const overdue = 1.75 // a missed report doubles a pause
	var pauses []float64
	for i, h := range own[1:] {
		pauses = append(pauses, h.start-own[i].start)
	}
	slices.Sort(pauses)
	for i, h := range all[1:] {
		if h.start > own[0].start && h.start <= own[len(own)-1].start && h.start-all[i].start > overdue*pauses[len(pauses)/2] {
			return true
		}
	}
	return false
}

// bySensor groups transmissions by id and channel, in the order in which each was first heard.
func bySensor(all []heard) (sensors [][]heard) {
	places := map[[2]int]int{}
	for _, h := range all {
		name := [2]int{int(h.ID), h.Channel}
		if _, known := places[name]; !known {
			places[name], sensors = len(sensors), append(sensors, nil)
		}
		sensors[places[name]] = append(sensors[places[name]], h)
	}
	return sensors
}

// spelt returns the text in one sensor's temperatures, or "" if they may be true. Any from 3.2 to 12.6 °C
// is a printable character, so they must also leap both up and down, as air does not.
func spelt(own []heard) string {
	const shortest, leap = 6, 10 // characters; tenths of a degree from one report to the next
	var text []byte
	var rise, fall int
	for i, h := range own {
		tenths := int(math.Round(h.Temperature * tenthsInADegree))
		if tenths < ' ' || tenths > '~' {
			return ""
		}
		if text = append(text, byte(tenths)); i > 0 {
			step := tenths - int(text[i-1])
			rise, fall = max(rise, step), max(fall, -step)
		}
	}
	if len(text) < shortest || min(rise, fall) < leap {
		return ""
	}
	return string(text)
}

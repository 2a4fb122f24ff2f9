// Package listen finds a station in a capture, and turns it into sound as the capture streams by.
package listen

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/cli/convert"
	"github.com/iqbook/iqbook/internal/decode/station"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/capture"
)

// Request is what the user has said. A zero field says nothing.
type Request struct {
	Mode    analogue.Mode
	Carrier *float64 // hertz from the centre
	Tau     *float64 // of the de-emphasis, in seconds
}

const (
	volume   = 0.6 // leaves room for a station that goes over its limit
	mostRate = 1e9 // that a receiver takes
)

// usualTau is that of broadcast FM outside the Americas, and for narrow FM that of GNU Radio's receiver.
var usualTau = map[analogue.Mode]float64{analogue.WFM: 50e-6, analogue.FM: 75e-6}

// Sound is a station's sound, as a source for package convert.
type Sound struct {
	station.Station
	Tau float64
	// Doubt says how the signal differs from what was requested, if it does.
	Doubt string
	// Stereo says whether any of the sound so far was stereo, and Heard whether any was not silence.
	Stereo, Heard bool

	in       *samples
	rate     float64
	receiver *analogue.Receiver
	held     []complex128     // what the search read, and the receiver has yet to
	latest   []complex128     // the last block that the receiver had
	silence  int64            // samples of sound still to give for what the search passed over
	early    int              // samples of sound still to drop, as the receiver's delay
	taken    int64            // samples of the capture that the receiver has had
	given    int64            // samples of sound that it has given
	ready    []analogue.Sound // those of them that Read has not
	buffer   []analogue.Sound
}

// Check reports a capture that cannot be listened to in this mode, which may be empty.
func Check(info capture.Info, mode analogue.Mode) error {
	switch {
	case info.Rate == 0:
		return errors.New("states no sample rate, and sound needs one; give it with --rate, such as --rate 2.4M")
	case info.Channels > 2 || info.Complex && info.Channels > 1:
		return fmt.Errorf("has %d channels, and one is needed; choose it with --channel, such as --channel 1", info.Channels)
	case info.Rate > mostRate:
		return fmt.Errorf("has %g samples a second, and the most is %g; if that rate is wrong, give the right one with --rate", info.Rate, mostRate)
	case info.Rate < mode.LeastRate():
		return fmt.Errorf("has %g samples a second, and %s needs %g; record at a higher rate, or if that one is wrong, give the right one with --rate",
			info.Rate, Describe(mode), mode.LeastRate())
	}
	return nil
}

// Describe names a mode in words.
func Describe(mode analogue.Mode) string {
	return map[analogue.Mode]string{
		"": "sound", analogue.AM: "AM", analogue.USB: "upper sideband", analogue.LSB: "lower sideband", analogue.FM: "narrow FM", analogue.WFM: "broadcast FM",
	}[mode]
}

// Tune reads a capture that passes [Check] until it finds a station. It calls waiting if the first seconds hold none.
func Tune(source convert.Source, r Request, waiting func()) (*Sound, error) {
	info := source.Report().Info
	s := &Sound{in: newSamples(source, info), rate: info.Rate}
	if err := s.search(info, r, waiting); err != nil {
		return nil, err
	}
	if s.Tau = usualTau[s.Mode]; r.Tau != nil {
		s.Tau = *r.Tau
	}
	s.receiver = analogue.NewReceiver(s.Mode, s.rate, s.Carrier, s.Tau)
	s.early = int(math.Round(s.receiver.Delay()))
	return s, nil
}

// Place words a frequency that is so many hertz from the capture's centre.
func Place(hertz float64, info capture.Info) string {
	offset := fmt.Sprintf("%+.2f kHz", math.Round(hertz/10)/100+0) // adding 0 turns -0 into 0
	if info.Center == 0 {
		return offset
	}
	return fmt.Sprintf("%.5f MHz (%s)", (info.Center+hertz)/1e6, offset)
}

// soundFor returns how many samples of sound last as long as n of the capture.
func (s *Sound) soundFor(n int64) int64 {
	return int64(math.Round(float64(n) * analogue.AudioRate / s.rate))
}

// Report describes the sound: two channels for broadcast FM, and otherwise one.
func (s *Sound) Report() capture.Report {
	info := capture.Info{Format: "ri16_le", Rate: analogue.AudioRate, Channels: 1}
	if s.Mode == analogue.WFM {
		info.Channels = 2
	}
	return capture.Report{Info: info}
}

// Read gives sound that keeps time with the capture.
func (s *Sound) Read(dst []float64) (int, error) {
	channels := s.Report().Channels
	if s.silence > 0 {
		n := min(s.silence, int64(len(dst)/channels))
		s.silence -= n
		clear(dst)
		return int(n) * channels, nil
	}
	for len(s.ready) == 0 {
		if !s.receive() {
			return 0, cmp.Or(s.in.failure, io.EOF)
		}
	}
	n := min(len(s.ready), len(dst)/channels)
	for i, v := range s.ready[:n] {
		dst[(i+1)*channels-1], dst[i*channels] = volume*v.Right, volume*v.Left
		s.Heard = s.Heard || v != analogue.Sound{}
	}
	s.ready = s.ready[n:]
	return n * channels, nil
}

// receive puts one more block through the receiver, unless all the sound has come out.
func (s *Sound) receive() bool {
	var x []complex128
	switch {
	case len(s.held) > 0:
		x = s.held[:min(len(s.held), blockSamples)]
		if s.held = s.held[len(x):]; len(s.held) == 0 {
			s.held = nil // frees the window
		}
	case !s.in.ended:
		x = s.in.next()
	case s.given >= s.soundFor(s.taken):
		return false
	default: // more of the same pushes out what the filters hold; zeros would open a squelch
		s.emit(s.latest)
		return true
	}
	for i := range x {
		x[i] -= s.Spike
	}
	s.latest = append(slices.Delete(s.latest, 0, min(len(s.latest), max(0, len(s.latest)+len(x)-blockSamples))), x...)
	s.taken += int64(len(x))
	s.emit(x)
	s.Stereo = s.Stereo || s.receiver.Stereo()
	return true
}

func (s *Sound) emit(x []complex128) {
	s.buffer = s.receiver.Process(s.buffer, x)
	early := min(s.early, len(s.buffer))
	s.ready = s.buffer[early:]
	if s.in.ended && s.held == nil {
		s.ready = s.ready[:min(int64(len(s.ready)), max(0, s.soundFor(s.taken)-s.given))]
	}
	s.early, s.given = s.early-early, s.given+int64(len(s.ready))
}

package listen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/decode/station"
	"github.com/iqbook/iqbook/pkg/capture"
)

const (
	// A span is a second of samples, or this many if that is fewer. The search holds at most two of these.
	mostSpan = 1 << 21
	// voiceSeconds of a sideband are enough for its pitch to rise and fall, which shows where its carrier is.
	voiceSeconds = 8
)

// search slides a window of two spans along the capture, by one span at a time, until it holds a station.
func (s *Sound) search(info capture.Info, r Request, waiting func()) error {
	span, strongest := int(min(s.rate, mostSpan)), station.Signal{}
	s.held = make([]complex128, 0, 2*span+2*blockSamples)
	for passed := int64(0); ; passed += int64(span) {
		if s.hold(2 * span); s.in.failure != nil || len(s.held) == 0 {
			return cmp.Or[error](s.in.failure, Refusal("holds no samples"))
		}
		window := s.survey(2 * span)
		if !info.Complex && r.Carrier == nil && window.IsSound() {
			return alreadySound(info)
		}
		seen, found := window.Choose(r.Mode, r.Carrier)
		last := s.in.ended && len(s.held) <= 2*span
		// A station that has only just begun is judged again, when there is more of it.
		if told := r.Mode != "" && r.Carrier != nil; told || found && (last || seen.Onset < span*3/2) {
			if r.Carrier == nil && station.IsSideband(seen.Mode) && !last {
				seen = s.hearMore(seen, r)
			}
			s.Station, s.silence = r.overrule(seen, s.rate), s.soundFor(passed)
			if found {
				s.Doubt = doubt(seen, s.Station, info)
			}
			return nil
		}
		if window.Strongest.Power > strongest.Power {
			strongest = window.Strongest
		}
		if last {
			return noStation(info, r, strongest)
		}
		if s.held = slices.Delete(s.held, 0, span); passed == 0 && !found {
			waiting()
		}
	}
}

// hold reads until so many samples are held, or there are no more.
func (s *Sound) hold(n int) {
	for len(s.held) < n && !s.in.ended {
		s.held = append(s.held, s.in.next()...)
	}
}

func (s *Sound) survey(n int) *station.Survey {
	return station.NewSurvey(s.held[:min(len(s.held), n)], s.rate, s.in.hilbert != nil)
}

// hearMore places a sideband again, from as much of it as may be held.
func (s *Sound) hearMore(seen station.Station, r Request) station.Station {
	n := int(min(voiceSeconds*s.rate, 2*mostSpan))
	if n <= len(s.held) {
		return seen
	}
	s.held = slices.Grow(s.held, n+2*blockSamples-len(s.held))
	s.hold(n)
	if better, ok := s.survey(n).Sideband(seen.Centre, r.Mode); ok {
		return better
	}
	return seen
}

// overrule returns the station with all that was requested in place of what was seen.
func (r Request) overrule(v station.Station, rate float64) station.Station {
	if v.Mode = cmp.Or(r.Mode, v.Mode); r.Carrier != nil {
		v.Carrier = *r.Carrier
	}
	v.Carrier = math.Remainder(v.Carrier, rate)
	return v
}

func doubt(seen, taken station.Station, info capture.Info) string {
	const offTune = 0.15 // of a seen's reach: about 1 kHz for a narrow one, beyond which it distorts
	switch {
	case seen.Mode != taken.Mode:
		return fmt.Sprintf("the station looks like %s; if it sounds wrong, leave out --mode", Describe(seen.Mode))
	case !station.IsSideband(seen.Mode) && math.Abs(math.Remainder(seen.Carrier-taken.Carrier, info.Rate)) > offTune*seen.Reach:
		return fmt.Sprintf("the station seems to be at %s; if it sounds wrong, give --carrier %.0f", Place(seen.Carrier, info), seen.Carrier)
	}
	return ""
}

// Refusal says why a capture that could be read gives nothing to listen to.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func alreadySound(info capture.Info) error {
	way := "if it does hold a seen below 4 kHz, give --mode and --carrier"
	if info.Channels == 2 {
		way = "if its two channels are I and Q, say so with --format iq"
	}
	return Refusal("is sound already, and not I/Q from a radio, so any player will play it; " + way)
}

func noStation(info capture.Info, r Request, strongest station.Signal) error {
	switch {
	case r.Carrier != nil:
		return Refusal(fmt.Sprintf("has nothing like AM, FM or a sideband at %s; to listen there anyway, give --mode", Place(*r.Carrier, info)))
	case strongest.Power > 0:
		return Refusal(fmt.Sprintf("has no station: the strongest signal, at %s, is a bare carrier, too faint or not sound; to listen anyway, give --mode and --carrier %.0f",
			Place(strongest.Centre, info), strongest.Centre))
	}
	return Refusal("has no station, only noise or silence; to listen anyway, give --mode and --carrier")
}

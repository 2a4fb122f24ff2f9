package looks

import (
	"slices"
	"sync"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

// How far each kind of channel reaches from its middle.
const (
	outerReach  = 24e3 // the widest FM that carries a picture: APT's, with its Doppler shift
	narrowReach = 8e3  // a voice channel
	soundReach  = 1900 // about soundCentre: what a radio passes of a sound
	soundCentre = 2000
)

// mostSamples bounds the time and the memory of a look.
const mostSamples = 1 << 21

// scene is a signal, and the views of it that several signs share. Each is made when it is first needed.
type scene struct {
	whole        wave // empty if the rate is not known
	centre, band float64
	bits         [][]byte // the chain's, if it has two levels

	radio     func() wave         // a narrow signal, with room about it; empty if there is none
	channel   func() wave         // the voice channel in the middle of that
	detectors func() []wave       // real samples that are, or may be, a detector's audio
	sounds    func() []wave       // every way of hearing the signal, as I/Q
	pitches   func() []pitch      // of the sounds
	narrow    map[float64][]trace // narrowFSK's, by baud
}

func newScene(c *chain.Chain, band identify.Report) *scene {
	signal := c.Signal()
	s := &scene{whole: waveOf(signal.Data.Samples), narrow: map[float64][]trace{}}
	s.centre, s.band = band.Carrier*s.whole.rate, band.Bandwidth*s.whole.rate
	for _, link := range c.Links() {
		if link.Data.Kind == chain.KindBits && len(link.Data.Points) == 2 {
			s.bits = link.Data.Bits
		}
	}
	s.radio = sync.OnceValue(s.findRadio)
	s.channel = sync.OnceValue(func() wave { return s.radio().balanced(narrowReach) })
	s.detectors = sync.OnceValue(func() (all []wave) {
		if s.whole.audio {
			all = append(all, s.whole)
		}
		for _, next := range signal.Next {
			if next.Data.Kind == chain.KindSamples && next.Data.Samples.Detector != "" && !next.Apart {
				all = append(all, waveOf(next.Data.Samples))
			}
		}
		return all
	})
	s.sounds = sync.OnceValue(s.findSounds)
	s.pitches = sync.OnceValue(func() []pitch { return list.Map(s.sounds(), pitchOf) })
	return s
}

func waveOf(samples chain.Samples) wave {
	const leastRate, mostRate = 2 * soundCentre, 1e9 // no kind fits in less, and a filter for more would not fit in memory
	if !(samples.Rate >= leastRate && samples.Rate <= mostRate) {
		return wave{}
	}
	z, _ := samples.Part((samples.Len-mostSamples)/2, mostSamples) // what cannot be read looks like nothing
	return wave{z: z, rate: samples.Rate, audio: samples.Real, inside: map[string]analogue.Mode{"AM": analogue.AM, "FM": analogue.FM}[samples.Detector]}
}

// spans reports whether the signal is I/Q whose strongest band may be that of a signal so wide.
func (s *scene) spans(width float64) bool {
	const least, most = 0.3, 1.6 // the survey takes 85% of the power, and of a short signal may see only a part
	return !s.whole.audio && s.band > least*width && s.band < most*width
}

func (s *scene) findRadio() wave {
	w, reach := s.whole, outerReach
	if w.audio {
		reach, w.audio = min(reach, s.centre), false // above a sound's band, real samples are a receiver's intermediate frequency
	}
	if s.band == 0 || s.band > 2*outerReach || reach < 2*soundCentre {
		return wave{}
	}
	return w.tuned(s.centre, reach)
}

// findSounds has the detectors' audio first, and the signal as a sideband last.
func (s *scene) findSounds() []wave {
	audio, channel := slices.Clone(s.detectors()), s.channel()
	has := func(mode analogue.Mode) bool {
		return slices.ContainsFunc(audio, func(w wave) bool { return w.inside == mode })
	}
	if fm := channel; !has(analogue.FM) {
		if s.band > narrowReach {
			fm = s.radio()
		}
		audio = append(audio, fm.detected(analogue.FM, modem.Discriminate(fm.z)))
	}
	if !has(analogue.AM) {
		audio = append(audio, channel.detected(analogue.AM, dsp.Abs(channel.z)))
	}
	var sounds []wave
	for _, w := range audio {
		sounds = append(sounds, w.tuned(min(soundCentre, w.rate/4), min(soundReach, w.rate/4)))
	}
	return slices.DeleteFunc(append(sounds, channel.balanced(soundReach)), wave.empty)
}

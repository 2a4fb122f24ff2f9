package looks

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/decode/station"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// broadcast is wide FM with stereo's pilot, or else with a programme that is sound.
type broadcast struct{}

func (broadcast) in(s *scene) *Likeness {
	const (
		reach, seconds = 110e3, 0.5
		shortest       = 0.03 // seconds, in which a pilot can be placed
		offPilot       = 40   // hertz; data at 38,400 baud has a tone 200 Hz above
		mostPilot      = 12e3 // of deviation
		roomForOthers  = 3    // times reach: a slower capture holds one station at most, whatever its band seems
	)
	w := s.whole
	if w.audio || w.rate < analogue.WFM.LeastRate() || w.seconds() < shortest || s.band > 2*reach && w.rate > roomForOthers*reach {
		return nil
	}
	centre := s.centre
	if s.band == 0 {
		centre = 0
	}
	if w = w.loudest(seconds).tuned(centre, reach); w.empty() || !(station.Unsteadiness(w.z) < station.MostUnsteady) {
		return nil
	}
	mistuning := w.hertz(dsp.Mean(w.turns()))
	z := dsp.Mix(nil, w.z, -mistuning/w.rate)
	programme := dsp.Scale(modem.Discriminate(z), w.rate)
	like := &Likeness{Sound: &Sound{analogue.WFM, math.Remainder(w.centre+mistuning+dsp.Mean(programme), s.whole.rate)}}
	if hertz, deviation := station.Pilot(z, w.rate); math.Abs(hertz-analogue.Pilot) < offPilot && deviation > station.LeastPilot && deviation < mostPilot {
		like.Variant, like.Evidence = "stereo", fmt.Sprintf("Its envelope is steady, and its frequency carries a pilot at %.2f kHz, with %.1f kHz of deviation.", hertz/1e3, deviation/1e3)
		return like
	}
	// A talker pauses, so take the part that swings most.
	const longest = 3 // seconds
	w = s.whole.loudest(longest).tuned(like.Sound.Carrier, reach)
	programme = dsp.Real(w.detected(analogue.FM, dsp.RemoveDC(modem.Discriminate(w.z))).loudest(seconds).z)
	swing, ok := soundIn(dsp.Scale(programme, w.rate), w.rate)
	if !ok || !(station.Unsteadiness(w.z) < station.MostUnsteady) {
		return nil
	}
	like.Variant, like.Evidence = "mono", fmt.Sprintf("Its envelope is steady, and its frequency swings by %.0f kHz RMS, as sound below 15 kHz does. It has no pilot.", swing/1e3)
	return like
}

// soundIn reports whether a frequency swings as widely as a broadcast's, and as sound does.
func soundIn(programme []float64, rate float64) (swing float64, ok bool) {
	const (
		lowest, highest = 60, 15e3
		leastInBand     = 0.8
		leastSwing      = 7e3  // RMS; narrow FM's peaks are below this
		leastKurtosis   = -0.5 // excess: speech and music have 0 or more, a sweep -1.2, a tone -1.5 and data less
		mostInOneBin    = 0.8  // with its neighbours: a rhythm of sweeps is no programme
	)
	spectrum := dsp.PowerSpectrum(programme, 1<<14)
	inBand, all := spectrum.Between(lowest/rate, highest/rate).Power, floats.Sum(spectrum.Power)
	audio := dsp.MovingAverage(programme, int(rate/highest/2), int(rate/highest/2))
	swing = math.Sqrt(dsp.Power(audio))
	return swing, len(inBand) > 0 && swing > leastSwing && floats.Sum(inBand) > leastInBand*all && 2*floats.Max(inBand) < mostInOneBin*all &&
		stat.ExKurtosis(audio, nil) > leastKurtosis
}

// voice is harmonics whose pitch glides.
type voice struct{}

func (voice) in(s *scene) *Likeness {
	const longest = 12 // seconds, which hold a sentence or two
	return first(s.sounds(), func(w wave) *Likeness {
		heard, ok := station.Speech(w.loudest(longest).z, w.rate)
		if !ok {
			return nil
		}
		sound := s.receiverFor(w)
		return &Likeness{Sound: &sound,
			Variant:  map[analogue.Mode]string{analogue.AM: "AM", analogue.FM: "narrow FM", analogue.USB: "upper sideband", analogue.LSB: "lower sideband"}[sound.Mode],
			Evidence: fmt.Sprintf("It has the harmonics of a voice, whose pitch glides about %.0f Hz, in %d syllables that last %.1f s in all.", heard.Pitch, heard.Syllables, heard.Seconds)}
	})
}

// receiverFor says how to play a voice that was heard in w. Every detector gives some of a voice's pitch, so `listen`'s survey decides.
func (s *scene) receiverFor(w wave) Sound {
	const (
		longest          = 4          // seconds
		reach, leastRate = 34e3, 80e3 // room for the survey to find the noise floor
		aside            = 1000       // the survey takes a steady line at its centre for the radio's own
	)
	if w.audio && w.inside == "" {
		return Sound{}
	}
	if s.channel().empty() {
		return Sound{w.inside, s.centre}
	}
	centre := s.channel().centre - aside
	z, rate := station.Channel(s.whole.loudest(longest).z, s.whole.rate, 0, centre, reach, leastRate)
	if found, ok := station.NewSurvey(z, rate, false).Narrow(aside); ok {
		return Sound{found.Mode, math.Remainder(centre+found.Carrier, s.whole.rate)}
	}
	if w.inside == "" {
		return Sound{analogue.USB, math.Remainder(w.centre-soundCentre/2, s.whole.rate)}
	}
	return Sound{w.inside, math.Remainder(s.channel().centre, s.whole.rate)}
}

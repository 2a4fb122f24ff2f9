package identify

import (
	"fmt"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// Keypad receives DTMF. The text is the Key of each of
//
//	modem.DTMF(x, Rate)
//
// where x is a real capture, or dsp.Real of a complex one, as stereo may be read.
type Keypad struct {
	Rate float64 // samples a second; a guess if the capture states none
}

// audioRates are tried when the rate is not known. The tones go up in almost
// equal ratios, so a free choice of rate could turn each key into its neighbour.
var audioRates = []float64{8000, 11025, 16000, 22050, 24000, 32000, 44100, 48000, 96000}

// dialling is what was heard at one rate.
type dialling struct {
	rate              float64
	keys              string
	length            float64 // of a press, in samples
	purity, mistuning float64
	share             float64 // of the capture's energy, noise apart
}

func findKeypad(s *scene) []Signal {
	const (
		fastestAudio   = 400e3 // samples a second: just above the fastest sound cards
		mistuningPrice = 50    // 1% off tune is as bad as missing half of the energy
	)
	if !s.known.allows(DTMF) || !s.band.StandsOut {
		return nil
	}
	audio, rates := s.real, audioRates
	if audio == nil {
		audio = dsp.Real(s.x)
	}
	if s.known.Rate > 0 {
		rates = []float64{s.known.Rate}
	}
	if rates[0] > fastestAudio {
		return nil
	}
	spectrum := dsp.PowerSpectrum(audio, 4096)
	var heard []dialling
	for _, rate := range rates {
		if s.ctx.Err() == nil && bothGroupsSound(spectrum, rate) {
			if d := listen(s, audio, rate); d.convincing(s.known) {
				heard = append(heard, d)
			}
		}
	}
	if len(heard) == 0 {
		return nil
	}
	return []Signal{list.Best(heard, func(d dialling) float64 { return d.share - mistuningPrice*d.mistuning }).signal(s)}
}

// bothGroupsSound is a quick first test: are there peaks among both the rows' tones and the columns'?
func bothGroupsSound(spectrum dsp.Spectrum, rate float64) bool {
	const faintest = 300 // times weaker than the highest peak: 25 dB
	_, row := spectrum.Between(670/rate, 970/rate).Peak()
	_, column := spectrum.Between(1170/rate, 1680/rate).Peak()
	_, top := spectrum.Between(300/rate, 0.5).Peak()
	return min(row, column) > top/faintest
}

func listen(s *scene, audio []float64, rate float64) dialling {
	d := dialling{rate: rate}
	presses := modem.DTMF(audio, rate)
	keys, n := make([]byte, len(presses)), float64(len(presses))
	// The analytic signal has four times the density of real noise, and I/Q has twice that of its I.
	noise, mean := s.band.Floor/2, dsp.Mean(audio)
	if s.real != nil {
		noise /= 2
	}
	excess := func(x []float64) float64 { return (dsp.Power(x) - mean*mean - noise) * float64(len(x)) }
	for i, p := range presses {
		keys[i] = p.Key
		d.length += float64(p.End-p.Start) / n
		d.purity += p.Purity / n
		d.mistuning += p.Mistuning / n
		d.share += excess(audio[p.Start:min(p.End, len(audio))])
	}
	d.keys, d.share = string(keys), max(0, min(1, d.share/max(excess(audio), 1e-300)))
	return d
}

// convincing rules out two steady tones, and the chords of music that happen to be keys.
func (d dialling) convincing(known Known) bool {
	const (
		severalKeys, manyKeys       = 3, 4         // different ones; each more is less likely to be a chord
		inTune, wellInTune          = 0.008, 0.006 // of a tone's frequency; the standard allows 0.015
		mostOfSound, nearlyAllSound = 0.6, 0.8     // of the capture's energy
		pure                        = 0.9          // the two tones' share of a press
	)
	kinds := list.Kinds([]byte(d.keys))
	switch {
	case known.Rate == 0:
		return kinds >= severalKeys && d.mistuning < inTune && d.share > mostOfSound
	case known.Modulation == DTMF:
		return len(d.keys) > 0
	}
	amongOtherSounds := kinds >= manyKeys && d.purity > pure && d.mistuning < wellInTune
	return amongOtherSounds || len(d.keys) >= 2 && d.share > mostOfSound && (d.mistuning < inTune || kinds >= severalKeys && d.share > nearlyAllSound)
}

func (d dialling) signal(s *scene) Signal {
	findings := []Finding{{What: "modulation", Value: "DTMF, the keys of a telephone",
		Evidence: fmt.Sprintf("%d times, for about %.0f ms, one of the four row tones and one of the four column tones hold %.0f%% of the power. They are within %.1f%% of the standard frequencies.",
			len(d.keys), 1000*d.length/d.rate, 100*d.purity, 100*d.mistuning)}}
	if s.known.Rate == 0 {
		findings = append(findings, Finding{What: "sample rate", Value: fmt.Sprintf("%.0f samples per second", d.rate),
			Evidence: "None is stated. Of the usual audio rates, this puts the tones nearest to the standard ones."})
	}
	return Signal{Modulation: DTMF, Carrier: (697 + 1633) / 2 / d.rate, SamplesPerSymbol: d.length, Fit: d.share * d.purity,
		Findings: findings, Text: d.keys, Receiver: &Keypad{Rate: d.rate}}
}

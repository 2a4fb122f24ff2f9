package decode

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// soundWave is a function of time in seconds, from -1 to 1.
type soundWave struct {
	seconds float64
	at      func(t float64) float64
}

// sentOn puts a sound on a carrier, between silences, with noise of so much power in each hertz. A deviation of 0 is AM.
func (s soundWave) sentOn(rate, hertz, deviation, density float64) []complex128 {
	length := int(s.seconds * rate)
	x, phase := dsp.Scale(testkit.Noise(length+length/4, 3), complex(math.Sqrt(density*rate), 0)), 0.0
	for n := range length {
		v, level := s.at(float64(n)/rate), 1.0
		if phase += 2 * math.Pi * (hertz + deviation*v) / rate; deviation == 0 {
			level += 0.7 * v
		}
		x[length/8+n] += cmplx.Rect(level, phase)
	}
	return x
}

// bitSound sends a text at a baud, by a wave that is given each bit, the ones before it, and the time.
func bitSound(baud float64, wave func(bit, onesBefore, t float64) float64) soundWave {
	bits, ones := groups(layeredFlag, 1), []float64{0}
	for i, bit := range bits {
		ones = append(ones, ones[i]+float64(bit))
	}
	return soundWave{float64(len(bits)) / baud, func(t float64) float64 {
		i := min(int(t*baud), len(bits)-1)
		return wave(float64(bits[i]), ones[i]+float64(bits[i])*(t*baud-float64(i)), t)
	}}
}

func toneAt(hertz, t float64) float64 { return math.Sin(2 * math.Pi * hertz * t) }

const layeredFlag = "flag{a_signal_within_a_signal}"

// innerSounds are by the text that each spells.
func innerSounds() map[string]soundWave {
	const morse = "1011101110001000101110101000111010111010001110111011100011101110001" + "0000000" + "101010100011101110111000111011100010"
	return map[string]soundWave{
		"FSK " + layeredFlag:  bitSound(1200, func(_, ones, t float64) float64 { return math.Sin(2 * math.Pi * (1200*t + 1000*ones/1200)) }),
		"BPSK " + layeredFlag: bitSound(400, func(bit, _, t float64) float64 { return (2*bit - 1) * toneAt(1900, t) }),
		"OOK WELCOME HOME":    {0.03 * float64(len(morse)), func(t float64) float64 { return float64(morse[int(t/0.03)]-'0') * toneAt(800, t) }},
		"DTMF 159D0": {0.7, func(t float64) float64 {
			key := [][2]float64{{697, 1209}, {770, 1336}, {852, 1477}, {941, 1633}, {941, 1336}}[int(t/0.14)]
			return float64(1-int(t/0.07)%2) * (toneAt(key[0], t) + toneAt(key[1], t)) / 2
		}},
	}
}

// readsInside sends each sound by AM and by FM, with noise of so much power in each hertz, to a carrier's 1.
func readsInside(t *testing.T, rate, density float64) {
	t.Helper()
	for name, s := range innerSounds() {
		for detector, deviation := range map[string]float64{"AM": 0, "FM": 3000} {
			x, hertz := s.sentOn(rate, rate/5, deviation, density), rate/5
			r, err := Samples(t.Context(), x, identify.Known{Rate: rate}, "")
			if sound(t, name, r); err != nil {
				t.Fatal(err)
			}
			if got := r.Modulation + " " + r.Text(); got != name || r.Chain.Data.Samples.Detector != detector || math.Abs(r.Carrier*rate-hertz) > 100 || len(r.Signals) != 1 {
				t.Errorf("%s in %s at %g samples a second: got %s", name, detector, rate, summary(r))
			}
			replays(t, r, chain.FromSamples(x, rate))
		}
	}
}

func TestSignalsInsideAMAndFMAreRead(t *testing.T) { readsInside(t, 48e3, 3e-6) }

func TestPlainKeyingIsInsideNothing(t *testing.T) {
	const rate = 96e3
	level := func(bit float64) float64 { return 2*bit - 1 }
	for name, s := range map[string]soundWave{
		"NRZ":        bitSound(1200, func(bit, _, _ float64) float64 { return level(bit) }),
		"Manchester": bitSound(1200, func(bit, _, t float64) float64 { return level(bit) * math.Copysign(1, toneAt(1200, t)) }),
	} {
		for _, deviation := range []float64{0, 4000} {
			r, err := Samples(t.Context(), s.sentOn(rate, -11e3, deviation, 5e-7), identify.Known{Rate: rate}, "")
			if err != nil || r.Text() != layeredFlag || r.Chain.Data.Samples.Detector != "" {
				t.Errorf("%s, deviation %g: got %s, %v", name, deviation, summary(r), err)
			}
		}
	}
}

func summary(r Result) string {
	return strings.Join(list.Map(r.Signals, func(s Signal) string {
		return fmt.Sprintf("[%s inside %q at %.4f, %.0f bits: %q]", s.Modulation, s.Chain.Data.Samples.Detector, s.Carrier, s.Chain.Total, s.Text())
	}), " ")
}

// replays fails the test unless each signal's steps give its data, as they must in a notebook.
func replays(t *testing.T, r Result, capture chain.Data) {
	t.Helper()
	for _, s := range r.Signals {
		got, err := chain.Run(t.Context(), capture, slices.Concat(list.Map(s.Chain.Links(), func(c *chain.Chain) []chain.Step { return c.Steps })...)...)
		if want := s.Chain.Data; err != nil || got.Kind != want.Kind || !bytes.Equal(got.Message, want.Message) || !slices.Equal(got.Packets, want.Packets) {
			t.Errorf("the steps give %s %q, %v; the search gave %s %q", got.Kind, got.Message, err, want.Kind, want.Message)
		}
	}
}

func saveIQ(t *testing.T, x []complex128, name string) string {
	t.Helper()
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), name)
	if err := capture.WriteIQ(&file, x, filepath.Ext(name)[1:]); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

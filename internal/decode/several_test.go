package decode

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// crowd returns four signals, over 26 dB of level, with their carriers by their flags. One is a short burst.
func crowd() (x []complex128, carriers map[string]float64) {
	x, carriers = dsp.Scale(testkit.Noise(100_000, 5), 0.02), map[string]float64{}
	for i, s := range []struct {
		level, freq   float64
		start, length int
		sample        func(bit int, freq float64, n int) complex128
	}{
		{1, -0.31, 0, 400, func(bit int, freq float64, n int) complex128 { return carrier(1, freq+0.005*float64(2*bit-1), n) }},
		{0.05, -0.12, 3000, 300, func(bit int, freq float64, n int) complex128 { return carrier(float64(2*bit-1), freq, n) }},
		{0.3, 0.07, 9000, 250, func(bit int, freq float64, n int) complex128 { return carrier(float64(bit), freq, n) }},
		{0.2, 0.36, 60_000, 20, func(bit int, freq float64, n int) complex128 { return carrier(1, freq+0.025*float64(2*bit-1), n) }},
	} {
		flag := fmt.Sprintf("flag{the_%s_signal}", []string{"loudest", "faintest", "keyed", "shortest"}[i])
		carriers[flag] = s.freq
		for n, v := range keyed(groups("\xaa\xaa"+flag, 1), s.length, func(bit, _, n int) complex128 { return s.sample(bit, s.freq, n) }) {
			x[s.start+n] += complex(s.level, 0) * v
		}
	}
	return x, carriers
}

func TestEverySignalIsListedOnceAndRead(t *testing.T) {
	x, carriers := crowd()
	r, err := Samples(t.Context(), x, identify.Known{}, "")
	if sound(t, "a crowd", r); err != nil || len(r.Signals) != len(carriers) {
		t.Fatalf("got %s, %v", summary(r), err)
	}
	for flag, freq := range carriers {
		if !slices.ContainsFunc(r.Signals, func(s Signal) bool { return s.Text() == flag && math.Abs(s.Carrier-freq) < 0.002 }) {
			t.Errorf("no %s at %g among %s", flag, freq, summary(r))
		}
	}
	replays(t, r, chain.FromSamples(x, 0))

	r, err = Samples(t.Context(), x, identify.Known{Carrier: new(-0.12)}, "")
	if err != nil || len(r.Signals) != 1 || !strings.Contains(r.Text(), "faintest") {
		t.Errorf("given a carrier: got %s, %v", summary(r), err)
	}
}

func TestOneSignalIsNotSplit(t *testing.T) {
	const flag = "flag{there_is_only_one}"
	tones := func(centre, deviation float64) []complex128 {
		return keyed(groups(flag, 1), 100, func(bit, _, n int) complex128 { return carrier(1, centre+deviation*float64(2*bit-1), n) })
	}
	spoilt := func(spoil func(v complex128) complex128) []complex128 {
		x := tones(0.07, 0.005)
		for n, v := range x {
			x[n] = spoil(v)
		}
		return x
	}
	clip := func(v float64) float64 { return max(-0.3, min(0.3, v)) }
	for name, x := range map[string][]complex128{
		"tones far apart":      tones(0.05, 0.15),
		"an image and a spike": spoilt(func(v complex128) complex128 { return complex(1.1*real(v)+0.2, imag(v)) }),
		"clipping":             spoilt(func(v complex128) complex128 { return complex(clip(real(v)), clip(imag(v))) }),
	} {
		r, err := Samples(t.Context(), dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 2), 0.01)), identify.Known{}, "")
		if err != nil || len(r.Signals) != 1 || r.Text() != flag {
			t.Errorf("%s: got %s, %v", name, summary(r), err)
		}
	}
}

func TestASignalBesideALouderNeighbour(t *testing.T) {
	r := decodeOriginal(t, "../inputs/beside_a_neighbour.cf32", capture.Options{})
	if len(r.Signals) != 2 || r.Text() != "flag{a_small_input_of_my_own}" || math.Abs(r.Carrier-0.1) > 0.002 ||
		math.Abs(r.Signals[1].Carrier+0.25) > 0.01 || r.Signals[1].HasMessage() {
		t.Errorf("got %s", summary(r))
	}
}

func TestSpeechInsideFMEndsAtTheDetector(t *testing.T) {
	r := decodeOriginal(t, "air/nfm-voice-2m/capture.iq", capture.Options{Format: "cu8", Rate: 280e3})
	if len(r.Signals) != 1 || r.HasSymbols() || r.Chain.Data.Samples.Detector != "FM" {
		t.Errorf("got %s", summary(r))
	}
}

func TestSignalsThatTakeTurnsOnOneFrequencyAreBothRead(t *testing.T) {
	const first, second = "flag{first_the_two_tones}", "flag{and_then_the_phase}"
	silence := make([]complex128, 8000)
	x := slices.Concat(silence, keyed(groups(first, 1), 40, func(bit, _, n int) complex128 { return carrier(1, 0.1+0.0125*float64(2*bit-1), n) }),
		silence, keyed(groups(second, 1), 90, func(bit, _, n int) complex128 { return carrier(float64(2*bit-1), 0.1, n) }), silence)
	x = dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 2), 0.1))
	r := decodePath(t, saveIQ(t, x, "turns.cf32"))
	if got := summary(r); len(r.Signals) != 2 || !strings.Contains(got, first) || !strings.Contains(got, second) {
		t.Errorf("got %s", got)
	}
	for _, s := range r.Signals {
		replays(t, Result{Signals: []Signal{s}}, chain.FromSamples(x[s.Part.Start:s.Part.End], 0))
	}
}

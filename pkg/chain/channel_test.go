package chain_test

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func through(t testkit.Fataler, in chain.Data, steps ...chain.Step) (chain.Samples, []complex128) {
	out, err := chain.Run(context.Background(), in, steps...)
	if err != nil {
		t.Fatalf("%v", err)
	}
	x, err := out.Samples.All()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return out.Samples, x
}

func TestAChannelKeepsOneToneInPlaceAndStopsAnother(t *testing.T) {
	const n, down = 100_000, 10
	x := dsp.Add(dsp.Tone(n, 0.213, 1), dsp.Tone(n, 0.27, 0))
	s, y := through(t, chain.FromSamples(x, 48e3), chain.Channel{Freq: 0.2, Width: 0.1, Down: down})
	testkit.Near(t, "the channel", y[20:n/down-20], dsp.Tone(n/down, 0.013*down, 1)[20:n/down-20], 0.01)
	if s.Rate != 4800 || s.Scale != down || s.Centre != 0.2 || s.Real {
		t.Errorf("got %+v", s)
	}
}

func TestDetectorsGiveTheMessageAndTheSquelchSilence(t *testing.T) {
	const n, tone = 80_000, 0.001
	am, fm := make([]complex128, 2*n), make([]complex128, 2*n)
	for i := range n {
		angle := 2 * math.Pi * tone * float64(i)
		am[i], fm[i] = cmplx.Rect(2+0.01*math.Cos(angle), 2*math.Pi*0.1*float64(i)), cmplx.Rect(2, 2*math.Pi*0.1*float64(i)+0.01/tone*math.Sin(angle))
	}
	for name, c := range map[string]struct {
		x    []complex128
		step chain.Step
	}{"AM": {am, chain.AM{Level: 2, Squelch: 1}}, "FM": {fm, chain.FM{Squelch: 1}}} {
		x := dsp.Add(c.x, dsp.Scale(testkit.Noise(2*n, 1), 1e-5))
		s, y := through(t, chain.FromSamples(x, 0), chain.Channel{Freq: 0.1, Width: 1, Down: 1}, c.step)
		testkit.Near(t, name, dsp.Real(y[1:n]), dsp.Scale(dsp.Cosine(n, tone, 0), 0.01)[1:], 1e-4)
		if dsp.Power(y[n:]) != 0 || s.Detector != name || !s.Real || s.Centre != 0.1 {
			t.Errorf("%s: got %+v, with a power of %g in the silence", name, s, dsp.Power(y[n:]))
		}
	}
}

func TestLazySamplesAreTheSameHoweverTheyAreRead(t *testing.T) {
	s, all := through(t, chain.FromSamples(testkit.Noise(140_000, 1), 0),
		chain.Channel{Freq: -0.31, Width: 0.3, Down: 2}, chain.FM{Squelch: 0.3}, chain.Channel{Width: 0.3, Down: 3})
	testkit.Property(t, func(t *rapid.T) {
		start, count := rapid.IntRange(0, s.Len).Draw(t, "start"), rapid.IntRange(0, 500).Draw(t, "count")
		if got, err := s.Part(start, count); err != nil || !slices.Equal(got, all[start:min(len(all), start+count)]) {
			t.Fatalf("got other samples, %v", err)
		}
	})
}

func TestBadChannelsAndDetectorsAreErrors(t *testing.T) {
	iq, nan := chain.FromSamples(testkit.Noise(100, 1), 0), math.NaN()
	for _, step := range []chain.Step{
		chain.Channel{}, chain.Channel{Freq: 1200, Width: 0.1, Down: 2}, chain.Channel{Width: nan, Down: 2}, chain.Channel{Width: 1e-9, Down: 2},
		chain.Channel{Width: 0.1, Down: math.MaxInt}, chain.AM{Level: nan}, chain.FM{Squelch: -1},
	} {
		if _, err := step.Run(t.Context(), iq); err == nil {
			t.Errorf("%+v ran", step)
		}
	}
	for _, in := range []chain.Data{{}, chain.FromSamples([]float64{1, 2}, 0)} {
		if _, err := (chain.FM{}).Run(t.Context(), in); err == nil {
			t.Errorf("FM ran on %+v", in)
		}
	}
}

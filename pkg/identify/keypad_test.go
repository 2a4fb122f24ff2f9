package identify

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// dialler sends keys by the table of ITU-T Q.23. Times are in seconds.
type dialler struct {
	rate, tone, gap float64
	twist, noise    float64 // the column's level and the noise's, in dB beside the row's
	mistuning       float64
	echo, delay     float64
}

func (d dialler) dial(keys string) []float64 {
	x := make([]float64, int(d.rate*(0.4+float64(len(keys))*(d.tone+d.gap))))
	for n, key := range keys {
		at := strings.IndexRune("147*2580369#ABCD", key)
		row, column := []float64{697, 770, 852, 941}[at%4], []float64{1209, 1336, 1477, 1633}[at/4]
		start := int(d.rate * (0.1 + float64(n)*(d.tone+d.gap)))
		for i := range int(d.rate * d.tone) {
			turn := 2 * math.Pi * float64(i) / d.rate * (1 + d.mistuning)
			x[start+i] = math.Sin(row*turn) + math.Pow(10, d.twist/20)*math.Sin(column*turn)
		}
	}
	r, delay := rand.New(rand.NewPCG(1, 2)), int(d.delay*d.rate)
	for i := delay; i < len(x); i++ {
		x[i] += d.echo * x[i-delay]
	}
	for i := range x {
		x[i] += math.Pow(10, d.noise/20) * math.Sqrt(0.5) * r.NormFloat64()
	}
	return x
}

func TestKeypad(t *testing.T) {
	const all, repeated = "123A456B789C*0#D", "4433555555666096667775553"
	for name, c := range map[string]struct {
		dialler
		keys string
	}{
		"clean":      {dialler{rate: 8000, tone: 0.1, gap: 0.1, noise: -200}, all + repeated},
		"40 ms":      {dialler{rate: 44100, tone: 0.04, gap: 0.04, noise: -30}, all + repeated},
		"short gaps": {dialler{rate: 16000, tone: 0.08, gap: 0.02, noise: -30}, repeated},
		"no gaps":    {dialler{rate: 11025, tone: 0.05, noise: -30}, all + "159D"},
		"twist up":   {dialler{rate: 48000, tone: 0.07, gap: 0.05, twist: 8, noise: -20}, all},
		"twist down": {dialler{rate: 22050, tone: 0.07, gap: 0.05, twist: -8, noise: -20}, all},
		"noisy":      {dialler{rate: 8000, tone: 0.1, gap: 0.06, noise: 0}, all + repeated},
		"long noisy": {dialler{rate: 8000, tone: 0.8, gap: 0.2, noise: 0}, "90210"},
		"near echo":  {dialler{rate: 8000, tone: 0.1, gap: 0.1, noise: -30, echo: 0.4, delay: 0.03}, all + repeated},
		"far echo":   {dialler{rate: 8000, tone: 0.08, gap: 0.2, noise: -30, echo: 0.4, delay: 0.13}, all + repeated},
		"mistuned":   {dialler{rate: 8000, tone: 0.1, gap: 0.1, noise: -30, mistuning: 0.015}, all},
	} {
		x := c.dial(c.keys)
		for _, rate := range []float64{c.rate, 0} {
			if rate == 0 && c.mistuning != 0 {
				continue
			}
			signals := timedSignals(newScene(t.Context(), x, Known{Rate: rate}))
			if len(signals) != 1 || signals[0].Text != c.keys || signals[0].Receiver.(*Keypad).Rate != c.rate {
				t.Errorf("%s, given a rate of %g: got %v, want %s", name, rate, signals, c.keys)
			}
		}
	}
}

func TestTwoSteadyTonesAreNoKey(t *testing.T) {
	x := dialler{rate: 8000, tone: 5, noise: -10}.dial("5")
	if signals := findKeypad(newScene(t.Context(), x, Known{Rate: 8000})); len(signals) > 0 {
		t.Errorf("got %q", signals[0].Text)
	}
	if signals := findKeypad(newScene(t.Context(), x, Known{Rate: 8000, Modulation: DTMF})); len(signals) != 1 || signals[0].Text != "5" {
		t.Errorf("told that it is DTMF, got %v", signals)
	}
}

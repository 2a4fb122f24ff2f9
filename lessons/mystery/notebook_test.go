package mystery

import (
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

const seeds = 25

func TestTheMethodUnderTestIsTheNotebooks(t *testing.T) {
	_, method, _ := strings.Cut(string(must(os.ReadFile("method_test.go"))), "word for word.")
	squeezed := func(code string) string { return strings.Join(strings.Fields(code), "") }
	for declaration := range strings.SplitSeq(method, "\n\n") {
		if !strings.Contains(squeezed(source), squeezed(declaration)) {
			t.Errorf("lesson.md lacks:\n%s", declaration)
		}
	}
}

// noisier returns a scene's samples, with half as much noise again as a margin. Their format must be found unaided.
func noisier(t *testing.T, s scene, format, message string, seed uint64) []complex128 {
	f := transmitted(t, s, message, seed)
	if report := f.Report(); f.Format != format || f.Rate != 0 || len(report.Warnings) > 0 {
		t.Fatalf("seed %d: read as\n%v", seed, report)
	}
	return channel.NewNoise[complex128](s.noiseLevel*s.noiseLevel/2, seed).Process(nil, must(f.IQ(0, f.Samples)))
}

func TestTheWalkthroughIsTrueOfEveryFlag(t *testing.T) {
	for seed := range uint64(seeds) {
		message := randomFlag(seed)
		x := noisier(t, beacon, "cu8", message, seed)
		bursts := findBursts(x)
		if len(bursts) != 3 {
			t.Fatalf("seed %d: the bursts are %v", seed, bursts)
		}
		if tallest, _ := dsp.PowerSpectrum(x, 1024).Peak(); math.Abs(tallest-beacon.tone) > 0.001 {
			t.Errorf("seed %d: the tallest line, at %g, is not the decoy", seed, tallest)
		}
		var centre float64
		centre, width = bandOf(x, bursts[0])
		period := 1 / baudLine(powerOf(tuned(x, bursts[0], centre, width)), width)
		for n, b := range bursts {
			burst := tuned(x, b, centre, width)
			if own := 1 / baudLine(powerOf(burst), width); math.Abs(own-85.0/9) > 0.003 {
				t.Errorf("seed %d: burst %d has %g samples a symbol", seed, n, own)
			}
			symbols := steadied(readings(burst, period))
			all := everyReading(modem.PhaseSteps(symbols[1:], symbols[0]), modem.PSK(4, 0))
			if string(flagIn(all[0])) != message || all[0].score < all[1].score+150 || !strings.Contains(string(all[0].text), "UUU") {
				t.Errorf("seed %d: burst %d reads %q, scoring %.0f against %.0f", seed, n, all[0].text, all[0].score, all[1].score)
			}
			if n > 0 {
				continue
			}
			if wrong := everyReading(symbols, modem.PSK(4, math.Pi/4))[0]; wrong.score > -50 {
				t.Errorf("seed %d: the wrong turn scores %.0f", seed, wrong.score)
			}
		}
	}
}

func TestTheWorkedSolutionReadsEveryFlag(t *testing.T) {
	for seed := range uint64(seeds) {
		message := randomFlag(seed)
		x := noisier(t, gadget, "ci16_be", message, seed)
		b := findBursts(x)[0]
		centre, width := bandOf(x, b)
		levels := dsp.Abs(tuned(x, b, centre, width))
		floats.AddConst(-dsp.Mean(levels), levels)
		edges := dsp.Multiply(levels, levels)
		period := 1 / baudLine(edges, width)
		halves := dsp.Complex(readEvery(levels, edges, period))
		pairs := modem.Falls(halves)
		if other := modem.Falls(halves[1:]); dsp.Power(other) > dsp.Power(pairs) {
			pairs = other
		}
		if best := everyReading(pairs, modem.PSK(2, 0))[0]; string(flagIn(best)) != message {
			t.Errorf("seed %d: a band of %.3f and a period of %.3f give %q", seed, width, period, best.text)
		}
		if rate := 7.0 / 96; width < 1.05*rate || width > 1.95*rate {
			t.Errorf("seed %d: a band of %.4f barely brackets the baud line", seed, width)
		}
	}
}

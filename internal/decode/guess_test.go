package decode

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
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

func randomValues(count, kinds int, seed uint64) []int {
	random := rand.New(rand.NewPCG(seed, 9))
	return list.Map(make([]int, count), func(int) int { return random.IntN(kinds) })
}

// held gives each value, as -1 or 1, length samples.
func held(values []int, length int) []float64 {
	return dsp.Real(keyed(values, length, func(v, _, _ int) complex128 { return complex(float64(2*v-1), 0) }))
}

// wobbled is a carrier whose frequency is centre plus swing times the wave.
func wobbled(wave []float64, centre, swing float64) []complex128 {
	phase := 0.0
	return list.Map(wave, func(v float64) complex128 {
		phase += 2 * math.Pi * (centre + swing*v)
		return cmplx.Rect(1, phase)
	})
}

func audio(wave []float64, noise float64) []complex128 {
	return dsp.Complex(dsp.Real(noisy(dsp.Complex(wave), noise)))
}

// impostor is a signal that passes for something else, and the one thing that may be stated of it.
type impostor struct {
	x      []complex128
	points int     // 0 if there are no symbols to find
	period float64 // of those symbols
	kinds  []identify.Modulation
}

func impostors(seed uint64) map[string]impostor {
	bits := randomValues(600, 2, seed)
	fsk, levels := []identify.Modulation{identify.FSK}, []identify.Modulation{identify.OOK, identify.ASK, identify.BPSK}
	clip := func(v float64) float64 { return max(-1, min(1, 8*v)) }
	tune := keyed(randomValues(40, 12, seed), 1500, func(v, i, _ int) (sum complex128) {
		for _, h := range []float64{1, 2, 3} {
			sum += carrier(math.Exp(-float64(i)/2000)/h/h, h*0.03*math.Exp2(float64(v)/12), i)
		}
		return sum
	})
	picture := dsp.Smooth(dsp.Real(keyed(randomValues(1500, 64, seed), 12, func(v, _, _ int) complex128 { return complex(float64(v)/32-1, 0) })), 8)
	return map[string]impostor{
		"MSK":                {noisy(wobbled(held(bits, 10), 0.05, 0.025), 0.08), 2, 10, fsk},
		"GMSK":               {noisy(wobbled(dsp.MovingAverage(dsp.MovingAverage(held(bits, 10), 11, 1), 11, 1), 0.05, 0.025), 0.08), 2, 10, fsk},
		"FSK of a low index": {noisy(wobbled(held(bits, 10), 0.05, 0.0125), 0.05), 2, 10, fsk},
		"AFSK inside FM":     {x: noisy(wobbled(dsp.Real(wobbled(held(bits, 40), 1700.0/48000, 500.0/48000)), 0.04, 0.06), 0.05)},
		"a tune":             {x: audio(dsp.Real(tune), 0.01)},
		"a scanned picture":  {x: audio(dsp.Real(wobbled(picture, 0.17, 0.04)), 0.01)},
		"blurred Manchester": {audio(dsp.MovingAverage(held(spelt(bits, []int{0, 1}, []int{1, 0}), 17), 13, 1), 0.02), 2, 17, levels},
		"a tape's square wave": {audio(held(spelt(randomValues(900, 3, seed), slices.Concat(make([]int, 8), slices.Repeat([]int{1}, 8)),
			slices.Concat(make([]int, 11), slices.Repeat([]int{1}, 12)), slices.Concat(make([]int, 15), slices.Repeat([]int{1}, 15))), 1), 0), 2, 0, levels},
		"clipped OOK": {list.Map(noisy(keyed(spelt(bits[:80], []int{1, 0}, []int{1, 0, 0, 0}), 300, func(v, _, n int) complex128 { return carrier(float64(v), 0.093, n) }), 0.003),
			func(v complex128) complex128 { return complex(clip(real(v)), clip(imag(v))) }), 2, 0, levels},
	}
}

func TestOnlyWhatWasSentIsStatedAsFact(t *testing.T) {
	for name, c := range impostors(1) {
		t.Run(name, func(t *testing.T) {
			report, err := identify.Analyse(t.Context(), c.x, identify.Known{})
			if err != nil || len(report.Signals) == 0 {
				if err != nil || c.period > 0 {
					t.Errorf("no signal: %v", err)
				}
				return
			}
			got := report.Signals[0]
			right := slices.Contains(c.kinds, got.Modulation) && len(got.Points) == c.points && (c.period == 0 || math.Abs(got.SamplesPerSymbol/c.period-1) < 0.01)
			if !right && (!got.Guess || c.period > 0) {
				t.Errorf("got %+v", got.Findings)
			}
		})
	}
}

// A second signal on the same carrier is left unexplained, and only a message settles it.
func TestAGuessSaysSoUntilAMessageVouchesForIt(t *testing.T) {
	const flag = "flag{a_guess_that_reads_is_no_longer_one}"
	for guess, values := range map[bool][]int{true: randomValues(8*len(flag), 2, 1), false: groups(flag, 1)} {
		other := keyed(randomValues(2*len(values), 2, 5), 7, func(v, _, n int) complex128 { return carrier(0.5*float64(2*v-1), 0.11, n) })
		x := keyed(values, 10, func(v, _, n int) complex128 { return carrier(float64(2*v-1), 0.1, n) })
		r := decoded(t, noisy(dsp.Add(x, other[:len(x)]), 0.05))
		said := 0
		for _, f := range r.Findings {
			if strings.HasSuffix(f.Value, "(a guess)") {
				said++
			}
		}
		if r.Modulation != "BPSK" || r.Guess != guess || (said == 2) != guess || (r.Text() == flag) == guess {
			t.Errorf("got %q from %+v", r.Text(), r.Findings)
		}
	}
}

func TestAGivenModulationIsTheOnlyOneClaimed(t *testing.T) {
	values := randomValues(200, 2, 2)
	for sent, x := range map[identify.Modulation][]complex128{identify.OOK: noisy(onOff(values, 8), 0.05),
		identify.BPSK: noisy(keyed(values, 8, func(v, _, n int) complex128 { return carrier(float64(2*v-1), 0.1, n) }), 0.05)} {
		for _, given := range []identify.Modulation{identify.OOK, identify.ASK, identify.BPSK, identify.FSK} {
			report, err := identify.Analyse(t.Context(), x, identify.Known{Modulation: given, SamplesPerSymbol: 8})
			if err != nil || given == sent && len(report.Signals) == 0 || slices.ContainsFunc(report.Signals, func(s identify.Signal) bool { return s.Modulation != given }) {
				t.Errorf("%s, given as %s: %d signals, %v", sent, given, len(report.Signals), err)
			}
		}
	}
}

// A detector with no squelch hisses until the signal comes, and a pager's starts with a long preamble.
func TestLevelsAreFoundBetweenHissAndAfterAPreamble(t *testing.T) {
	data := randomValues(400, 2, 3)
	hiss := audio(make([]float64, 9000), 1.2)
	x := slices.Concat(hiss, audio(dsp.MovingAverage(held(slices.Concat(slices.Repeat([]int{0, 1}, 500), data), 18), 7, 1), 0.25), hiss)
	report, err := identify.Analyse(t.Context(), x, identify.Known{Modulation: identify.BPSK}) // which leaves out the timing of pulses
	if err != nil || len(report.Signals) == 0 {
		t.Fatal(report.Findings, err)
	}
	got := report.Signals[0]
	digits := strings.Trim(strings.ReplaceAll(fmt.Sprint(data[20:380]), " ", ""), "[]")
	all := strings.ReplaceAll(fmt.Sprintf("%d", got.Points.Demap(slices.Concat(got.Symbols...))), " ", "")
	if !strings.Contains(all, digits) && !strings.Contains(all, strings.NewReplacer("0", "1", "1", "0").Replace(digits)) {
		t.Errorf("got %v from %+v", all, got.Findings)
	}
}

func TestOnlyASteadyLineIsCalledSteady(t *testing.T) {
	x := onOff(randomValues(600, 2, 4), 40)
	for steady, beside := range map[bool][]complex128{true: dsp.Tone(len(x), -0.1, 0), false: dsp.Conj(x)} {
		at := &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(noisy(dsp.Add(x, dsp.Scale(beside, 0.3)), 0.02), 0)}}
		band := identify.Survey(t.Context(), at, identify.Known{Carrier: new(0.1)}).Findings[0]
		if len(band.Rivals) != 1 || strings.Contains(band.Rivals[0], "steady") != steady {
			t.Errorf("steady %v: %+v", steady, band)
		}
	}
}

// No rival that is fitted to these may be the wrong one, whatever the other proposers find.
func TestRealCapturesAreNotTakenForRicherModulations(t *testing.T) {
	for name, wrong := range map[string]func(identify.Signal) bool{
		"air/x10-multimon/x10rf.wav":       func(s identify.Signal) bool { return len(s.Points) > 2 },
		"air/brixel2020-tape/CTF-TAPe.wav": func(s identify.Signal) bool { return len(s.Points) > 2 },
		"air/pocsag-multimon-1200/POCSAG_sample_-_1200_bps.flac": func(s identify.Signal) bool {
			return s.SamplesPerSymbol > 1.01*22050/1200
		},
	} {
		t.Run(name, func(t *testing.T) {
			recording, err := capture.Read(testkit.Original(t, name))
			if err != nil {
				t.Fatal(err)
			}
			x := recording.IQ
			if x == nil {
				x = dsp.Complex(recording.Real)
			}
			report, err := identify.Analyse(t.Context(), x[:min(len(x), 400_000)], identify.Known{})
			if i := slices.IndexFunc(report.Signals, wrong); err != nil || i >= 0 {
				t.Errorf("got %+v, %v", report.Signals[max(0, i)].Findings, err)
			}
		})
	}
}

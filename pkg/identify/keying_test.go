package identify

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// keyedSeeds is how many times each case is drawn. At 1, some are left out. The tag full raises it.
var keyedSeeds uint64 = 1

var keyedChannels = map[string]func(*keyer){
	"clean":            func(k *keyer) { k.noise, k.quiet = 0, 0 },
	"short symbols":    func(k *keyer) { k.unit, k.noise = 3+2*k.Float64(), 0.03 },
	"noisy":            func(k *keyer) { k.unit, k.noise = 60, 0.7 },
	"clipped":          func(k *keyer) { k.clip, k.noise = true, 0.02 },
	"offset":           func(k *keyer) { k.offset = 0.3 - 0.2i },
	"at zero":          func(k *keyer) { k.carrier = 0 },
	"wandering":        func(k *keyer) { k.wander = 4 / k.unit },
	"slow edges":       func(k *keyer) { k.rise, k.bias = 0.15, -0.2 },
	"jitter and drift": func(k *keyer) { k.jitter, k.drift = 0.06, 0.06 },
	"fading":           func(k *keyer) { k.fade, k.noise = 0.7, 0.03 },
	"clicks":           func(k *keyer) { k.clicks, k.unit = 8, 40 },
	"long silence":     func(k *keyer) { k.quiet, k.unit = 3000, 12 },
	"two levels":       func(k *keyer) { k.low, k.noise = 0.3+0.3*k.Float64(), 0.03 },
	"audio":            func(k *keyer) { k.audio, k.carrier, k.unit = true, 0.05+0.3*k.Float64(), 60 },
	"no carrier":       func(k *keyer) { k.plain, k.offset = true, complex(k.Float64()-0.5, 0) },
	"plus and minus":   func(k *keyer) { k.plain, k.low = true, -1 },
	"FSK":              func(k *keyer) { k.shift, k.jitter = (0.7+3*k.Float64())/k.unit, 0.04 },
	"audio FSK":        func(k *keyer) { k.audio, k.carrier, k.unit, k.shift = true, 0.2, 40, 0.03+0.05*k.Float64() },
}

// keyedCodes give what to send, and the row or text that must come of it.
var keyedCodes = map[string]func(keyer) (lengths []float64, want string){
	"NRZ": func(k keyer) ([]float64, string) {
		digits := k.digits(150)
		return heldLengths(digits), digits
	},
	"NRZ text": func(keyer) ([]float64, string) {
		digits := digitsOf(bits.Unpack([]byte("flag{not_morse_at_all}"), bits.HighFirst))
		return heldLengths(digits[1:]), digits[1:]
	},
	"Manchester": func(k keyer) ([]float64, string) {
		halves := halfBitsOf("0" + k.digits(60))
		if k.shift != 0 || k.low < 0 { // no half is silent
			halves = halfBitsOf(k.digits(60) + "0")
		}
		return heldLengths(strings.Trim(halves, "0")), halves
	},
	"width, fixed gap": func(k keyer) ([]float64, string) {
		digits := k.digits(40)
		return codedLengths(digits, []float64{2.7, 1.6}, []float64{1, 1.6}, []float64{6, 4}, nil, 2), digits
	},
	"width, fixed period": func(k keyer) ([]float64, string) {
		digits := k.digits(24)
		return codedLengths(digits, []float64{2.5, 1}, []float64{1, 2.5}, nil, []float64{1, 31}, 3), digits
	},
	"distance": func(k keyer) ([]float64, string) {
		digits := k.digits(32)
		return codedLengths(digits, []float64{1, 1}, []float64{1, 3}, []float64{16, 8}, []float64{1, 40}, 2), digits
	},
	"Morse": func(keyer) ([]float64, string) {
		return morseLengths("THE QUICK FOX 1907", 3, 3, 7), "THE QUICK FOX 1907"
	},
}

func newKeyer(name string, seed uint64) keyer {
	var salt uint64
	for _, r := range name {
		salt = 31*salt + uint64(r)
	}
	r := rand.New(rand.NewPCG(seed, salt))
	return keyer{Rand: r, unit: 15 + 25*r.Float64(), carrier: 0.6*r.Float64() - 0.3, noise: 0.1, quiet: 30 + 30*r.Float64()}
}

func expectKeyed(t *testing.T, name string, x []complex128, want string) {
	t.Helper()
	signals := timedSignals(newScene(t.Context(), x, Known{}))
	if len(signals) == 0 {
		t.Errorf("%s: nothing was found", name)
	} else if rows := keyedRows(signals[0]); !slices.Contains(rows, want) {
		t.Errorf("%s: got %q, want %q", name, rows, want)
	}
}

func TestKeyingThroughEveryChannel(t *testing.T) {
	for channel, impair := range keyedChannels {
		for code, message := range keyedCodes {
			for seed := range keyedSeeds {
				name := fmt.Sprint(code, ", ", channel, ", seed ", seed)
				k := newKeyer(name, seed)
				if keyedSeeds == 1 && k.IntN(3) > 0 {
					continue
				}
				impair(&k)
				lengths, want := message(k)
				expectKeyed(t, name, k.send(lengths), want)
			}
		}
	}
}

func TestKeyingFromTwoSamplesASymbolToThousands(t *testing.T) {
	for _, unit := range []float64{2, 2.4, 3, 3.7, 2500.5} {
		k := newKeyer("", 1)
		k.unit = unit
		digits := k.digits(int(60 + 400/unit))
		signals := findKeying(newScene(t.Context(), k.send(heldLengths(digits)), Known{}))
		if len(signals) != 1 || keyedRows(signals[0])[0] != digits || math.Abs(signals[0].SamplesPerSymbol/unit-1) > 0.02 {
			t.Errorf("%g samples a symbol: got %v", unit, signals)
		}
	}
}

func TestMorseOfEveryFist(t *testing.T) {
	const pangram = "PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS 2468"
	for _, c := range []struct {
		text                           string
		dash, letterGap, wordGap, hand float64
	}{
		{pangram, 3, 3, 7, 0.1}, {pangram, 3, 3, 7, 0.13}, {pangram, 3, 12, 28, 0.05}, {pangram, 2, 3, 7, 0}, {pangram, 3, 2, 4, 0}, {pangram, 3, 4, 8, 0},
		{pangram, 5, 5, 20, 0.1}, {"SOS", 3, 3, 7, 0}, {"CQ DX", 3, 3, 7, 0.08}, {"1029384756", 3, 3, 7, 0.1}, {"0110 0001 1011", 3, 3, 7, 0},
	} {
		for seed := range keyedSeeds {
			name := fmt.Sprint(c, seed)
			k := newKeyer(name, seed)
			k.hand, k.drift = c.hand, c.hand
			expectKeyed(t, name, k.send(morseLengths(c.text, c.dash, c.letterGap, c.wordGap)), c.text)
		}
	}
}

func TestOnlyAHandsDashesMayStrayFromAClock(t *testing.T) {
	const unit = 20
	for seed := range uint64(20) {
		k := newKeyer("loose", seed)
		runsOf := func(lengths []float64, spread func(length float64) float64) (runs []float64) {
			for i, length := range lengths {
				runs = append(runs, float64(1-2*(i%2))*unit*(length+spread(length)*k.NormFloat64()))
			}
			return runs
		}
		loose := timing{clock: &bits.Clock{Period: unit}, jitter: 0.16}
		if !loose.hasDotsAndDashes(runsOf(morseLengths("CQ CQ DE W1AW THE KEY IS 73", 3, 3, 7), func(length float64) float64 { return 0.13 * length }), false) {
			t.Errorf("seed %d: a hand's Morse is refused", seed)
		}
		if loose.hasDotsAndDashes(runsOf(heldLengths(k.digits(400)), func(float64) float64 { return 0.16 }), false) {
			t.Errorf("seed %d: NRZ with jitter passes for Morse", seed)
		}
	}
}

func TestKeyingNamesItsRival(t *testing.T) {
	k := newKeyer("rival", 0)
	digits := k.digits(30)
	signals := findKeying(newScene(t.Context(), k.send(codedLengths(digits, []float64{2, 1}, []float64{1, 2}, nil, nil, 1)), Known{}))
	if len(signals) != 2 {
		t.Fatalf("%d signals, want NRZ and pulse-width", len(signals))
	}
	nrz := strings.TrimRight(strings.NewReplacer("0", "110", "1", "100").Replace(digits), "0")
	for i, want := range []string{nrz, digits} {
		s := signals[i]
		if keyedRows(s)[0] != want || s.Receiver.(*Keying).FinalBits != (i == 1) || len(s.Findings[2].Rivals) != 1 {
			t.Errorf("signal %d is %q with %v, want %s and a rival", i, keyedRows(s), s.Findings, want)
		}
	}
}

// The calls are those of Keying's comment, as a notebook would write them.
func TestKeyingCanBeRepeated(t *testing.T) {
	for _, channel := range []string{"noisy", "fading", "wandering", "FSK", "no carrier"} {
		sender := newKeyer(channel, 0)
		keyedChannels[channel](&sender)
		digits := sender.digits(120)
		x := sender.send(heldLengths(digits))
		k := findKeying(newScene(t.Context(), x, Known{}))[0].Receiver.(*Keying)

		tuned := dsp.Resample(dsp.Mix(nil, measure.Shifted(x, -k.Tuning.Offset), -k.Tuning.Freq), k.Tuning.Up, k.Tuning.Down)
		z := tuned[k.Spans[0].Start:k.Spans[0].End]
		wave := map[Detector][]float64{
			Envelope:       dsp.MovingAverage(dsp.Abs(z), k.Smooth, k.Step),
			NarrowEnvelope: dsp.Abs(dsp.MovingAverage(z, k.Smooth, k.Step)),
			Frequency:      dsp.MovingAverage(modem.Discriminate(z)[1:], k.Smooth, k.Step),
			Level:          dsp.MovingAverage(dsp.Real(z), k.Smooth, k.Step),
		}[k.Detector]
		if k.Reach > 0 {
			wave = track.Unfade(wave, k.Reach, k.Floor)
		}
		if got := digitsOf(k.Clock.Levels(k.Slicer.Runs(wave))[0]); got != digits {
			t.Errorf("%s: got %s, want %s", channel, got, digits)
		}
	}
}

func TestKeyingHonoursWhatIsKnown(t *testing.T) {
	k := newKeyer("known", 0)
	k.unit, k.carrier, k.quiet = 40, 0.2, 0
	quiet, loud := k.digits(100), k.digits(100)
	x := k.send(heldLengths(quiet))
	k.carrier = -0.1
	neighbour := k.send(heldLengths(loud))
	x = dsp.Add(x, dsp.Scale(neighbour, complex(2*math.Sqrt(dsp.Power(x)/dsp.Power(neighbour)), 0)))
	carrier := 0.2
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for i, c := range []struct {
		ctx   context.Context
		known Known
		want  string
	}{
		{t.Context(), Known{}, loud}, {t.Context(), Known{Carrier: &carrier}, quiet}, {t.Context(), Known{SamplesPerSymbol: 40}, loud},
		{t.Context(), Known{SamplesPerSymbol: 27}, ""}, {t.Context(), Known{Modulation: FSK}, ""}, {ended, Known{}, ""},
	} {
		got := ""
		if signals := findKeying(newScene(c.ctx, x, c.known)); len(signals) > 0 {
			got = keyedRows(signals[0])[0]
		}
		if got != c.want {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}

// steppedWave holds a value from draw for each unit, and slides to the next along a cosine over a share of it.
func steppedWave(k keyer, slide float64, draw func() complex128) func(int) complex128 {
	var values []complex128
	return func(i int) complex128 {
		at := float64(i) / k.unit
		for len(values) < int(at)+2 {
			values = append(values, draw())
		}
		along := min(1, (at-math.Floor(at))/slide)
		return values[int(at)] + (values[int(at)+1]-values[int(at)])*complex((1-math.Cos(math.Pi*along))/2, 0)
	}
}

// tuneWave plays notes of one or two beats, with rests between them.
func tuneWave(k keyer, voices int) func(int) complex128 {
	var notes []float64
	left := 0
	return func(i int) (v complex128) {
		if left--; left < 0 {
			left, notes = 600*(2+k.IntN(2)), nil
			for range voices {
				notes = append(notes, 440*math.Pow(2, float64(k.IntN(24))/12)/8000)
			}
		}
		for _, note := range notes {
			if left > 600 {
				v += cmplx.Rect(1, 2*math.Pi*(note-k.carrier)*float64(i))
			}
		}
		return v
	}
}

func turningWave(freq func(int) float64) func(int) complex128 {
	phase := 0.0
	return func(i int) complex128 {
		phase += 2 * math.Pi * freq(i)
		return cmplx.Rect(1, phase)
	}
}

var notKeyed = map[string]func(keyer) func(int) complex128{
	"noise": func(keyer) func(int) complex128 { return func(int) complex128 { return 0 } },
	"narrow noise": func(k keyer) func(int) complex128 {
		return steppedWave(k, 1, func() complex128 { return complex(k.NormFloat64(), k.NormFloat64()) })
	},
	"tone": func(keyer) func(int) complex128 { return func(int) complex128 { return 1 } },
	"beats": func(k keyer) func(int) complex128 {
		return func(i int) complex128 { return 1 + cmplx.Rect(0.9, float64(i)/k.unit) }
	},
	"sweeps": func(k keyer) func(int) complex128 {
		return turningWave(func(i int) float64 { return math.Mod(float64(i)/k.unit/100, 0.1) })
	},
	"steady beeps": func(k keyer) func(int) complex128 {
		return func(i int) complex128 { return complex(float64(int(float64(i)/k.unit)%3/2), 0) }
	},
	"random beeps": func(k keyer) func(int) complex128 {
		on, left := 0.0, 0
		return func(int) complex128 {
			if left--; left < 0 {
				on, left = 1-on, int(200+900*k.Float64())
			}
			return complex(on, 0)
		}
	},
	"BPSK": func(k keyer) func(int) complex128 {
		return steppedWave(k, 0.01+k.Float64(), func() complex128 { return complex(float64(2*k.IntN(2)-1), 0) })
	},
	"QPSK": func(k keyer) func(int) complex128 {
		return steppedWave(k, 0.01+k.Float64(), func() complex128 { return cmplx.Rect(1, math.Pi/2*float64(k.IntN(4))) })
	},
	"3-ASK": func(k keyer) func(int) complex128 {
		return steppedWave(k, 0.1, func() complex128 { return complex(float64(k.IntN(3)), 0) })
	},
	"4-ASK": func(k keyer) func(int) complex128 {
		least := k.IntN(2)
		return steppedWave(k, 0.1, func() complex128 { return complex(float64(least+k.IntN(4)), 0) })
	},
	"4-FSK": func(k keyer) func(int) complex128 {
		level := steppedWave(k, 0.1, func() complex128 { return complex(float64(k.IntN(4)), 0) })
		return turningWave(func(i int) float64 { return real(level(i)) / k.unit })
	},
	"tune":   func(k keyer) func(int) complex128 { return tuneWave(k, 1) },
	"chords": func(k keyer) func(int) complex128 { return tuneWave(k, 2) },
}

func TestWhatIsNotKeyedGivesNothing(t *testing.T) {
	for name, source := range notKeyed {
		for seed := range 2 * keyedSeeds {
			k := newKeyer(name, seed)
			k.carrier = 0.1 + math.Abs(k.carrier)/2
			wave, x := source(k), make([]complex128, 30000)
			k.noise = math.Pow(10, -3*k.Float64()) / 2
			for i := range x {
				x[i] = wave(i)*cmplx.Rect(1, 2*math.Pi*k.carrier*float64(i)) + complex(k.noise*k.NormFloat64(), k.noise*k.NormFloat64())
				if seed%2 == 1 {
					x[i] = complex(real(x[i]), 0)
				}
			}
			if signals := timedSignals(newScene(t.Context(), x, Known{Rate: 8000})); len(signals) > 0 {
				t.Errorf("%s, seed %d: got %v", name, seed, signals[0].Findings)
			}
		}
	}
}

// This maker shares nothing with the one above. Silence is allowed; a wrong answer is not.
func TestKeyingIsRightOrSilentOnRandomSignals(t *testing.T) {
	for _, kind := range testsignal.Kinds {
		for seed := range keyedSeeds * keyedSeeds {
			sent := testsignal.Random(kind, 10*float64(seed%4), seed)
			signals := timedSignals(newScene(t.Context(), sent.Complex(), Known{}))
			if len(signals) == 0 || kind == "chip code" {
				continue
			}
			// The ends of a burst may look like silence.
			got, want := strings.Join(keyedRows(signals[0]), " "), strings.Trim(digitsOf(sent.Bits[2:len(sent.Bits)-2]), "0")
			if string(signals[0].Modulation) != kind || !strings.Contains(got, want) && !strings.Contains(got, strings.NewReplacer("0", "1", "1", "0").Replace(want)) {
				t.Errorf("%v: got %s %s, want %s", sent, signals[0].Modulation, got, want)
			}
		}
	}
}

func TestKeyingThatRestsHigh(t *testing.T) {
	for _, code := range []string{"distance", "Morse"} {
		k := newKeyer(code, 0)
		k.plain, k.offset = true, -1
		lengths, want := keyedCodes[code](k)
		expectKeyed(t, code, dsp.Scale(k.send(lengths), -1), want)
	}
}

func TestBeatingTonesAreNotFSK(t *testing.T) {
	blank := testsignal.Blank(93) // its frequency swings between two levels, for two lengths of time
	if signals := findKeying(newScene(t.Context(), blank.Complex(), Known{})); len(signals) > 0 {
		t.Errorf("got %v", signals[0].Findings)
	}
}

func TestShortNoiseIsNotKeyed(t *testing.T) {
	for n := range 150 * int(keyedSeeds) {
		x := testkit.Noise(n, uint64(n))
		for _, s := range []*scene{newScene(t.Context(), x, Known{Rate: 8000}), newScene(t.Context(), dsp.Real(x), Known{})} {
			if signals := timedSignals(s); len(signals) > 0 {
				t.Errorf("seed %d: got %v", n, signals[0].Findings)
			}
		}
	}
}

func BenchmarkKeyingMillion(b *testing.B) {
	k := newKeyer("", 0)
	k.unit = 100
	for name, s := range map[string]*scene{
		"noise":      newScene(b.Context(), testkit.Noise(1e6, 1), Known{}),
		"real noise": newScene(b.Context(), dsp.Real(testkit.Noise(1e6, 1)), Known{}),
		"OOK":        newScene(b.Context(), k.send(heldLengths(k.digits(1e4))), Known{}),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				timedSignals(s)
			}
		})
	}
}

package doppler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const contestFlag = "esch{d0ppl3r_efffffect_0n_orb1t}"

// beacon is a second transmitter, written from closed forms. It shares nothing
// with the lesson's. A zero field takes a usual value.
type beacon struct {
	text               string  // repeated as it is
	rolloff            float64 // 0 is rectangular
	seconds, rate      float64
	esN0, level        float64
	offset, sweep, ppm float64      // hertz at the start; hertz a second
	fades              [][2]float64 // from and to, in seconds
	fromTheTop         bool         // start with the first symbol, not at random
	seed               uint64
}

func (b beacon) filled() beacon {
	b.text, b.seconds, b.rate = cmp.Or(b.text, contestFlag+" | "), cmp.Or(b.seconds, 2), cmp.Or(b.rate, 48000)
	b.esN0, b.level = cmp.Or(b.esN0, 13), cmp.Or(b.level, 1)
	return b
}

func (b beacon) String() string {
	return fmt.Sprintf("%.40q at %g dB, roll-off %g, %g Hz, %g Hz/s, %g ppm, fades %v, seed %d", b.text, b.esN0, b.rolloff, b.offset, b.sweep, b.ppm, b.fades, b.seed)
}

func textbookPulse(t, a float64) float64 {
	t += 1e-7 // steps round the points at which the formula is 0/0
	return (math.Sin(math.Pi*t*(1-a)) + 4*a*t*math.Cos(math.Pi*t*(1+a))) / (math.Pi * t * (1 - 16*a*a*t*t))
}

func (b beacon) samples() []complex128 {
	b = b.filled()
	var symbols []complex128
	for _, c := range []byte(b.text) {
		for shift := 6; shift >= 0; shift -= 2 {
			quadrant := slices.Index([]byte{0b11, 0b10, 0b00, 0b01}, c>>shift&3)
			symbols = append(symbols, cmplx.Rect(1, math.Pi/4+math.Pi/2*float64(quadrant)))
		}
	}
	const reach, fine = 8, 200
	shape := make([]float64, 2*reach*fine)
	for i := range shape {
		shape[i] = textbookPulse(float64(i)/fine-reach, b.rolloff)
	}
	random := rand.New(rand.NewPCG(b.seed, 7))
	head, phase := random.Float64()*float64(len(symbols)), 7*random.Float64()
	if b.fromTheTop {
		head = 0
	}
	deviation := math.Sqrt(b.rate / 4800 / math.Pow(10, b.esN0/10) / 2)
	x := make([]complex128, int(b.seconds*b.rate))
	for n := range x {
		t := float64(n) / b.rate
		clock := head + float64(n)*4800/b.rate*(1+b.ppm/1e6)
		v := symbols[int(clock)%len(symbols)]
		if b.rolloff > 0 {
			v = 0
			last, fraction := math.Modf(clock - 0.5 + reach)
			for k := range 2 * reach {
				v += symbols[(int(last)-k+reach*len(symbols))%len(symbols)] * complex(shape[k*fine+int(fraction*fine)], 0)
			}
		}
		if slices.ContainsFunc(b.fades, func(f [2]float64) bool { return t >= f[0] && t < f[1] }) {
			v = 0
		}
		v *= cmplx.Rect(1, phase+2*math.Pi*(b.offset+b.sweep*t/2)*t)
		x[n] = (v + complex(deviation*random.NormFloat64(), deviation*random.NormFloat64())) * complex(b.level, 0)
	}
	return x
}

// copiesSent is how many lie clear of the ends and the fades, on average.
func (b beacon) copiesSent() float64 {
	b = b.filled()
	each := float64(4*len(b.text)) / 4800
	copies := b.seconds/each - 1
	for _, f := range b.fades {
		copies -= (f[1] - f[0]) / each
		if f[0] > 0 && f[1] < b.seconds {
			copies--
		}
	}
	return copies
}

type inMemory []complex128

func (x inMemory) ReadIQ(dst []complex128, start int) (int, error) {
	return copy(dst, x[min(start, len(x)):]), nil
}

func receiveAt(x []complex128, rate float64) (lesson.Solution, error) {
	return receive(context.Background(), inMemory(x), capture.Info{Rate: rate, Samples: len(x)}, func(float64) {})
}

var at48kHz lessontest.Receiver[complex128] = func(_ context.Context, x []complex128) (lesson.Solution, error) { return receiveAt(x, 48000) }

// decodes fails the test unless x gives b's message, with at least this share of copies whole.
func (b beacon) decodes(t *testing.T, x []complex128, share float64) (whole float64) {
	t.Helper()
	b = b.filled()
	got, err := receiveAt(x, b.rate)
	if want := strings.TrimSuffix(b.text, " | "); err != nil || got.Message != want {
		t.Errorf("%s: got %.80q, %v %q", b, got.Message, err, got.Notes)
	} else if sent := b.copiesSent(); float64(got.Copies) < math.Floor(share*sent) || float64(got.Copies) > sent+2+float64(len(b.fades)) {
		t.Errorf("%s: %d copies of %.1f are whole %q", b, got.Copies, sent, got.Notes)
	}
	return float64(got.Copies) / b.copiesSent()
}

func TestEveryCornerOfTheImpairments(t *testing.T) {
	for esN0, share := range map[float64]float64{13: 0.95, 7: 0} {
		for _, rolloff := range []float64{0, 0.2, 0.35, 1} {
			for corner := range 8 {
				sign := func(bit int) float64 { return float64(corner>>bit&1*2 - 1) }
				b := beacon{esN0: esN0, rolloff: rolloff, offset: 12000 * sign(0), sweep: 200 * sign(1), ppm: 100 * sign(2), seed: uint64(corner) + uint64(100*rolloff+esN0)}
				b.decodes(t, b.samples(), share)
			}
		}
	}
}

func TestOtherRecordings(t *testing.T) {
	for name, b := range map[string]beacon{
		"on tune, with no noise": {esN0: 300},
		"faint":                  {level: 1e-20, rolloff: 0.5, offset: 6000},
		"loud":                   {level: 1e20, offset: -1200},
		"roll-off 0.1":           {rolloff: 0.1, offset: 3000, ppm: 100},
		"at the edge":            {offset: 23900, sweep: 200, rolloff: 0.35},
		"300 ppm":                {ppm: 300, rolloff: 0.25},
		"12 kHz":                 {rate: 12000, rolloff: 0.35, offset: 2000, ppm: 100},
		"44.1 kHz":               {rate: 44100, offset: -9000, sweep: 200},
		"250 kHz":                {rate: 250000, seconds: 1, rolloff: 0.35, offset: 70000, sweep: -200},
	} {
		t.Run(name, func(t *testing.T) { b.decodes(t, b.samples(), 0.95) })
	}
}

func TestItLocksAgainAfterAFade(t *testing.T) {
	for i, length := range []float64{0.002, 0.02, 0.06, 0.1, 0.3, 1, 8} {
		for esN0, share := range map[float64]float64{13: 0.95, 7: 0} {
			b := beacon{
				esN0: esN0, rolloff: 0.35 * float64(i%2), seconds: 3 + length, offset: -12000, sweep: 200, ppm: 100, seed: uint64(i),
				fades: [][2]float64{{0, 0.43}, {1.5, 1.5 + length}, {2.8 + length, 3 + length}},
			}
			b.decodes(t, b.samples(), share)
		}
	}
}

func TestVotingSurvivesSlips(t *testing.T) {
	for _, rolloff := range []float64{0, 0.35} {
		b := beacon{esN0: 7, rolloff: rolloff, seconds: 3}
		var x []complex128
		// Every 0.15 s the carrier jumps by quarter turns, and up to two symbols go missing.
		for i, piece := range slices.Collect(slices.Chunk(b.samples(), 7200)) {
			x = append(x, dsp.Scale(piece[i%3*10:], cmplx.Rect(1, math.Pi/2*float64(i*i%7)))...)
		}
		b.decodes(t, x, 0)
	}
}

func TestDroppedSamplesAndDigitalSilence(t *testing.T) {
	b := beacon{rolloff: 0.35, seconds: 6, offset: 5000}
	x := b.samples()
	b.decodes(t, slices.Concat(make([]complex128, 9999), x[:100000], x[100005:200000], make([]complex128, 3333), x[200000:]), 0.93)
}

func TestABareCarrierBeforeTheDataDoesNotMislead(t *testing.T) {
	for seed := range uint64(6) {
		b := beacon{rolloff: 0.35 * float64(seed%2), offset: 3000, seconds: 3, seed: seed}
		bare := b
		bare.text, bare.seconds = "U", 0.1*float64(1+seed)
		b.decodes(t, slices.Concat(bare.samples(), b.samples()), 0.9)
	}
}

func randomText(n int, seed uint64) string {
	random, text := rand.New(rand.NewPCG(seed, 5)), make([]byte, n)
	for i := range text {
		text[i] = "abcdefghijklmnopqrstuvwxyz0123456789_"[random.IntN(37)]
	}
	return string(text)
}

func TestAnyMessage(t *testing.T) {
	for i, message := range []string{
		"x", "73", "abab", "|", " padded ", "ends with |", "| begins", "CQ CQ | de a satellite | 73", "abc | abd", "Grüße, 世界",
		strings.Repeat("a", 60), strings.Repeat("U", 40), strings.Repeat("3", 40), strings.Repeat("\x00", 20), "\xff\x80\x01\xdf\x83\xdf\x07", randomText(700, 1),
	} {
		for _, rolloff := range []float64{0, 0.35} {
			b := beacon{text: message + " | ", rolloff: rolloff, offset: 7000, sweep: -100, ppm: 50, esN0: 14, fromTheTop: true, seed: uint64(i)}
			b.decodes(t, b.samples(), 0.95)
		}
	}
	longest := beacon{text: randomText(longestMessage, 2) + " | ", seconds: 20, esN0: 16}
	longest.decodes(t, longest.samples(), 0.95)
}

func TestCopiesAreCountedExactly(t *testing.T) {
	const copies, copySamples = 600, 35 * 40 // more than one batch
	x := beacon{seconds: 18, esN0: 30, fromTheTop: true}.samples()[:copies*copySamples]
	for _, spoilt := range []int{7, 300, 468, 469} {
		for n := range 10 {
			x[spoilt*copySamples+500+n] *= -1
		}
	}
	at48kHz.Reads(t, x, contestFlag, copies-4, copies-4)
}

func TestWithNoSeparatorTheTextDecides(t *testing.T) {
	got := at48kHz.Reads(t, beacon{text: "flag{no_bars_here}", offset: 4000, rolloff: 0.35}.samples(), "flag{no_bars_here}", 125, math.MaxInt)
	lessontest.Mentions(t, fmt.Sprint(got.Notes), "judged from its text")
}

func TestTheCommonerOfTwoMessagesWins(t *testing.T) {
	got := at48kHz.Reads(t, slices.Concat(beacon{text: "warming up | ", seconds: 14}.samples(), beacon{seconds: 28}.samples()), contestFlag, 0, math.MaxInt)
	lessontest.Mentions(t, fmt.Sprint(got.Notes), "warming up")
}

func TestRefusalsSayWhy(t *testing.T) {
	var scrambled []byte
	for _, v := range testkit.Noise(3000, 2) {
		scrambled = append(scrambled, byte(math.Float64bits(real(v))>>8))
	}
	for name, c := range map[string]struct {
		x    []complex128
		rate float64
		says string
	}{
		"nothing":         {nil, 48000, "too few"},
		"silence":         {make([]complex128, 96000), 48000, "no signal"},
		"noise":           {testkit.Noise(480000, 1), 48000, "this is noise"},
		"a carrier":       {beacon{text: "U", offset: 900}.samples(), 48000, "bare"},
		"a clean carrier": {beacon{text: "U", esN0: 300}.samples(), 48000, "bare"},
		"another rate":    {beacon{rate: 62000, rolloff: 0.35}.samples(), 48000, "--rate"},
		"too slow":        {testkit.Noise(9000, 1), 8000, "--rate"},
		"random bits":     {beacon{text: string(scrambled)}.samples(), 48000, "repeats no message"},
		"no repeat":       {beacon{text: randomText(3000, 1)}.samples(), 48000, "part of it reads"},
		"only separators": {beacon{text: " | "}.samples(), 48000, "nothing between"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := receiveAt(c.x, c.rate)
			lessontest.Fails(t, err, c.says)
		})
	}
}

func TestAnyLengthOfFileIsSafe(t *testing.T) {
	x := beacon{text: "hi | ", rolloff: 0.35, esN0: 20, seconds: 0.3}.samples()
	for n := 2500; n < len(x); n += 611 {
		t.Run(fmt.Sprint(n), func(t *testing.T) { at48kHz.Reads(t, x[:n], "hi", 0, math.MaxInt) })
	}
}

func TestCancellingStopsBothEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	x := beacon{}.samples()
	_, err := receive(ctx, inMemory(x), capture.Info{Rate: 48000, Samples: len(x)}, func(done float64) {
		if done > 0.5 {
			cancel()
		}
	})
	for _, err := range []error{err, tenMinutes.transmit(ctx, nil, "x", 1, func(float64) {})} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheRollOffIsMeasured(t *testing.T) {
	for seed, rolloff := range []float64{0.2, 0.35, 0.5, 1} {
		b := beacon{seconds: 1, rolloff: rolloff, esN0: 25, offset: 700, seed: uint64(seed)}
		got := at48kHz.Reads(t, b.samples(), contestFlag, 2, math.MaxInt)
		lessontest.Mentions(t, strings.Join(got.Notes, "\n")+"\n", fmt.Sprintf("roughly %g.\n", rolloff))
	}
}

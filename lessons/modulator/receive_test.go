package modulator

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// sendAt is a second transmitter, from the textbook's formula, at any symbol
// rate and a fraction of a sample late.
func sendAt(payload []byte, period int, late float64) []complex128 {
	taps := make([]float64, 10*period+1)
	for i := range taps {
		t := (float64(i)-late)/float64(period) - 5 + 1e-7 // clear of the formula's three 0/0s
		taps[i] = (math.Sin(math.Pi*t/2) + 2*t*math.Cos(1.5*math.Pi*t)) / (math.Pi * t * (1 - 4*t*t))
	}
	wave := make([]complex128, (4*len(payload)+10)*period)
	for k := range 4 * len(payload) {
		pair := payload[k/4] >> (2 * (k % 4))
		for i, tap := range taps {
			wave[k*period+i] += complex(tap*(float64(pair&1)*2-1), tap*(float64(pair&2)-1))
		}
	}
	return wave
}

func send(payload []byte) []complex128 { return sendAt(payload, 16, 0) }

func randomBytes(n int, seed uint64) []byte { return bits.Pack(testkit.Bits(8*n, seed), bits.LowFirst) }

func silence(n int) []complex128 { return make([]complex128, n) }

// noisy adds noise to a waveform of unit gain. The SNR over the whole band is 12 dB less than esN0.
func noisy(wave []complex128, esN0 float64, seed uint64) []complex128 {
	return channel.NewNoise[complex128](32/dsp.FromDB(esN0), seed).Process(nil, wave)
}

func receiver(t *testing.T) lessontest.Receiver[complex128] {
	return lessontest.ThroughFile(t, Lesson(), func(w *os.File, x []complex128) error { return capture.WriteIQ(w, x, "cf32") })
}

// anyPayload favours the ones with few changes of symbol, which say least about timing.
var anyPayload = rapid.OneOf(
	rapid.SliceOfN(rapid.Byte(), 1, 60),
	rapid.SliceOfN(rapid.SampledFrom([]byte{0, 0, 0, 0, 0, 1, 0xff}), 1, 60),
	rapid.Custom(func(t *rapid.T) []byte {
		return bytes.Repeat(rapid.SliceOfN(rapid.Byte(), 1, 2).Draw(t, "unit"), rapid.IntRange(1, 60).Draw(t, "times"))
	}),
	rapid.Custom(func(t *rapid.T) []byte {
		return randomBytes(rapid.IntRange(1, 60).Draw(t, "bytes"), rapid.Uint64().Draw(t, "seed"))
	}),
)

func TestEveryByteAloneAndRepeated(t *testing.T) {
	r := receiver(t)
	for value := range 256 {
		for _, times := range []int{1, 40} {
			payload := bytes.Repeat([]byte{byte(value)}, times)
			r.Carries(t, send(payload), payload)
		}
	}
}

func TestAnyPayloadAtEveryUsualLength(t *testing.T) {
	r := receiver(t)
	testkit.Property(t, func(t *rapid.T) {
		payload := anyPayload.Draw(t, "payload")
		for _, tails := range []int{160, 145, 256} { // numpy.convolve, scipy.signal.upfirdn, the write-up's bank
			if got := r.Carries(t, append(send(payload), silence(96)...)[:64*len(payload)+tails], payload); len(got.Notes) > 0 {
				t.Fatalf("a clean signal has notes: %q", got.Notes)
			}
		}
	})
}

func TestAnyPayloadThroughGainPhaseDelayAndNoise(t *testing.T) {
	r := receiver(t)
	testkit.Property(t, func(t *rapid.T) {
		payload, pad := anyPayload.Draw(t, "payload"), rapid.IntRange(0, 3000)
		wave := slices.Concat(silence(pad.Draw(t, "before")), sendAt(payload, 16, rapid.Float64Range(0, 1).Draw(t, "late")), silence(pad.Draw(t, "after")))
		gain := cmplx.Rect(math.Pow(10, rapid.Float64Range(-20, 20).Draw(t, "gain")), rapid.Float64Range(-0.5, 0.5).Draw(t, "phase"))
		r.Carries(t, dsp.Scale(noisy(wave, rapid.Float64Range(15, 60).Draw(t, "Es/N0"), rapid.Uint64().Draw(t, "noise")), gain), payload)
	})
}

func TestNoiseBeforeAndAfterMayBe20dBLouderThanTheSignal(t *testing.T) {
	r := receiver(t)
	testkit.Property(t, func(t *rapid.T) {
		payload, level := anyPayload.Draw(t, "payload"), rapid.Float64Range(-8, 30).Draw(t, "Es/N0 of the padding")
		pad := func(name string) []complex128 {
			return noisy(silence(rapid.IntRange(0, 5000).Draw(t, name)), level, rapid.Uint64().Draw(t, "noise"))
		}
		r.Carries(t, slices.Concat(pad("before"), send(payload), pad("after")), payload)
	})
}

func TestLongPayloads(t *testing.T) {
	r, sparse := receiver(t), make([]byte, 5000)
	sparse[1234] = 0x24
	for seed, payload := range [][]byte{randomBytes(5000, 1), sparse, randomBytes(1024, 2), randomBytes(1023, 3), randomBytes(1022, 4)} {
		r.Carries(t, noisy(append(silence(5*seed), send(payload)...), 15, uint64(seed)), payload)
	}
}

func TestTextSettlesAnyPhase(t *testing.T) {
	r := receiver(t)
	testkit.Property(t, func(t *rapid.T) {
		text := []byte(rapid.OneOf(rapid.StringMatching(`flag\{[a-z0-9_]{8,22}\}`),
			rapid.SampledFrom([]string{"Hello, world", "The tide turns at noon.\n", strings.Repeat("Pack my box with five dozen jugs. ", 9)})).Draw(t, "text"))
		turn := cmplx.Rect(1, float64(rapid.IntRange(0, 23).Draw(t, "phase"))*math.Pi/12)
		r.Carries(t, noisy(dsp.Scale(send(text), turn), 20, 1), text)
	})
}

func TestBinaryThatWouldTurnIntoTextIsLeftAlone(t *testing.T) {
	r, small := receiver(t), randomBytes(300, 1)
	for i := range small {
		small[i] &= 0x0f
	}
	for _, payload := range [][]byte{small, bytes.Repeat([]byte{0x20, 0x1f}, 40), bytes.Repeat([]byte{0x9e, 0x9d, 0x9c, 0x9b, 0x9a, 0x99}, 40)} {
		r.Carries(t, send(payload), payload)
	}
}

func TestACrackleNearTheSignalIsNoPartOfIt(t *testing.T) {
	receiver(t).Carries(t, slices.Concat(noisy(silence(6), 0, 0), send([]byte{1}), noisy(silence(27), 0, 0x8d0a3)), []byte{1})
}

func TestTheMessageIsTextOrHex(t *testing.T) {
	r := receiver(t)
	for payload, want := range map[string]string{"Grüße\tan alle\r\n": "Grüße\tan alle\r\n", "\xde\xad\xbe\xef": "deadbeef", "hi\x00": "686900", "\x1b[2J": "1b5b324a"} {
		if got := r.Carries(t, send([]byte(payload)), []byte(payload)); got.Message != want {
			t.Errorf("got %q, want %q", got.Message, want)
		}
	}
}

func TestDoubtsAreNoted(t *testing.T) {
	r, flag := receiver(t), []byte("flag{upside_down}")
	for says, wave := range map[string][]complex128{
		"offset is taken to be 180°": dsp.Scale(send(flag), -1),
		"offset is taken to be 30°":  dsp.Scale(send(flag), cmplx.Rect(1, math.Pi/6)),
		"wrong bits":                 noisy(send(flag), 9, 1),
		"another signal":             slices.Concat(send(flag), silence(1600), send(flag[:3])),
	} {
		got, err := r(t.Context(), wave)
		if err != nil {
			t.Errorf("%s: %v", says, err)
		}
		lessontest.Mentions(t, strings.Join(got.Notes, "\n"), says)
	}
}

func TestDamageIsAnError(t *testing.T) {
	r, wave := receiver(t), send(randomBytes(300, 1))
	for _, c := range []struct {
		says string
		wave []complex128
	}{
		{"too few", wave[:200]},
		{"edge of the file", wave[:8972]},
		{"edge of the file", wave[1040:]},
		{"drops out", slices.Concat(wave, silence(32), wave)},
		{"whole bytes", slices.Concat(wave[:8000], wave[8016:])},
		{"whole bytes", slices.Concat(wave[:8000], wave[8048:])},
		{"clear enough", noisy(wave, 5, 1)},
	} {
		_, err := r(t.Context(), c.wave)
		lessontest.Fails(t, err, c.says)
	}
}

func TestOtherSignalsAreErrors(t *testing.T) {
	steady := slices.Repeat([]complex128{1 + 1i}, 9000)
	waves := map[string][]complex128{"a bare carrier": steady, "a tone": dsp.Mix(nil, steady, 1.0/64),
		"a click": slices.Concat(silence(500), steady[:1], silence(500)), "off tune": dsp.Mix(nil, send(randomBytes(50, 1)), 1e-3)}
	for _, period := range []int{2, 4, 8, 10, 12, 15, 17, 20, 32, 48, 64} {
		for _, n := range []int{16, 200} {
			wave := sendAt(randomBytes(n, uint64(period)), period, 0)
			waves[fmt.Sprint(n, " bytes at ", period)] = wave
			waves[fmt.Sprint(n, " noisy bytes at ", period)] = noisy(wave, 15, 1)
		}
	}
	for seed := range uint64(60) {
		noise := testkit.Noise(209+int(seed*seed*5), seed)
		waves[fmt.Sprint("noise ", seed)] = noise
		waves[fmt.Sprint("slow noise ", seed)] = dsp.Convolve(noise, pulse)
	}
	receiver(t).Refuses(t, waves)
}

func TestRealCapturesOfOtherKindsAreErrors(t *testing.T) {
	lessontest.RefusesOriginals(t, Lesson(), "ofdm/flag.iq", "yellow6/yellow6-maxxing.wav", "unknown/powder-qpsk-tx/QPSK_signal.iq",
		"unknown/fcsc2024-fftea/fftea", "unknown/urh-fsk/fsk.complex", "unknown/urh-ask/ask.complex", "gps/GPS_L1_recording_10ms_4MHz_cf32.iq")
}

func TestCancelling(t *testing.T) { receiver(t).Stops(t, send([]byte{1})) }

func TestALongCaptureIsProbedFirst(t *testing.T) {
	const block = blockSymbols * samplesPerSymbol
	payload := []byte("astride two blocks")
	receiver(t).Carries(t, noisy(slices.Concat(silence(9*block-500), send(payload), silence(8*block)), 20, 1), payload)

	f, err := capture.OpenAs(lessontest.Sent(t, lesson.IQ("cf32", func(string, uint64) []complex128 { return dsp.Tone(17*block, 0.013, 0) }), "", 1),
		capture.Options{Format: "cf32"}, capture.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if _, err := solve(t.Context(), f, func(float64) { t.Error("it searched all of a tone") }); err == nil {
		t.Error("it read a tone")
	}
}

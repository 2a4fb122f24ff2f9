package ofdm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// send is a second transmitter, written from the write-up's description. It
// leaves silent the carriers that the last symbol does not need.
func send(payload []byte, gain complex128) []complex128 {
	wave := make([]complex128, (len(payload)+3)/4*350)
	for i := range 2 * len(payload) {
		v := int(payload[i/2] >> (4 - 4*(i%2)) & 15)
		z := gain * complex(float64(2*(v>>2)-3), float64(3-2*(v&3)))
		step := cmplx.Exp(complex(0, 2*math.Pi*1000*float64(i%8)/350e3))
		for n := range 350 {
			wave[i/8*350+n] += z
			z *= step
		}
	}
	return wave
}

func randomBytes(n int, seed uint64) []byte {
	return bits.Pack(testkit.Bits(8*n, seed), bits.HighFirst)
}

func inMemory(wave []complex128) recording {
	return recording{len(wave), func(start, n int) ([]complex128, error) { return wave[start:min(start+n, len(wave))], nil }}
}

var receiver lessontest.Receiver[complex128] = func(ctx context.Context, wave []complex128) (lesson.Solution, error) {
	return receive(ctx, inMemory(wave), func(float64) {})
}

func noted(s lesson.Solution, words string) bool {
	return strings.Contains(strings.Join(s.Notes, " "), words)
}

func TestTheContestsOwnFile(t *testing.T) {
	want, err := os.ReadFile(testkit.Original(t, "ofdm/flag.png"))
	if err != nil || answers.Digest(want) != Lesson().OriginalAnswer.SHA256 {
		t.Fatalf("the picture is not the pinned one: %v", err)
	}
	f, err := capture.OpenAs(testkit.Original(t, "ofdm/flag.iq"), capture.Options{}, Lesson().Assumed)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	wave, err := f.IQ(0, f.Samples)
	if err != nil {
		t.Fatal(err)
	}
	if got := receiver.Carries(t, wave, want); got.Message != "a PNG picture of 700 by 200 pixels, 9760 bytes" {
		t.Errorf("it is described as %q", got.Message)
	}
	receiver.Carries(t, channel.AddNoise(dsp.Scale(wave, -0.02+0.01i), 6, 1), want)
	testkit.Near(t, "our transmitter against theirs", modulate(want), wave, 1e-5)
}

// tellableGains returns the contest's gain and its usual cousins. Corner points
// at 1/√10 are within 6% of inner points at 1, and at 12 dB each symbol measures
// a gain to 1%, so it takes three symbols to be sure of a cousin.
func tellableGains(payload []byte) []complex128 {
	if len(payload) < 12 {
		return []complex128{1}
	}
	return []complex128{1, 1.0 / 350, complex(1/math.Sqrt(80), 0), complex(1/math.Sqrt(10), 0)}
}

func TestAnyPayloadAt12dB(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		nibble := rapid.SampledFrom(rapid.SliceOfN(rapid.ByteRange(0, 15), 1, 16).Draw(t, "nibbles in use"))
		payload := make([]byte, rapid.IntRange(1, 300).Draw(t, "length"))
		for i := range payload {
			payload[i] = nibble.Draw(t, "high")<<4 | nibble.Draw(t, "low")
		}
		wave := send(payload, rapid.SampledFrom(tellableGains(payload)).Draw(t, "gain"))
		receiver.Carries(t, channel.AddNoise(wave, 12, rapid.Uint64().Draw(t, "seed")), payload)
	})
}

func TestEveryRepeatedByte(t *testing.T) {
	for b := range 256 {
		payload := bytes.Repeat([]byte{byte(b)}, []int{1, 4, 8, 13, 24}[b%5])
		for _, gain := range tellableGains(payload) {
			receiver.Carries(t, send(payload, gain), payload)
			receiver.Carries(t, channel.AddNoise(send(payload, gain), 12, uint64(b)), payload)
		}
	}
}

func TestOneOddByteFixesAnyGain(t *testing.T) {
	for _, common := range []byte{0x00, 0x66, 0x99, 0x11} {
		payload := bytes.Repeat([]byte{common}, 600)
		payload[411] = 0x5C
		receiver.Carries(t, channel.AddNoise(send(payload, 0.0371), 12, 1), payload)
	}
}

func TestAnyGainAndPhase(t *testing.T) {
	payloads := [][]byte{picture("flag{turned}")[:400], []byte("flag{any_way_up}"), []byte("The tide turns at noon, and the boats go out with it.")}
	for i := range 48 {
		payload, gain := payloads[i%3], cmplx.Rect(math.Pow(1.7, float64(i-24)), float64(i)*0.41)
		if got, err := receiver(t.Context(), channel.AddNoise(send(payload, gain), 12, uint64(i))); err != nil || !bytes.Equal(got.Payload, payload) {
			t.Errorf("gain %.3g: got %.20q, %v; want %.20q", gain, got.Payload, err, payload)
		}
	}
	for _, turn := range []complex128{1i, -1, -1i} {
		receiver.Carries(t, send(payloads[1], turn), payloads[1])
	}
}

func TestGuessesAreReported(t *testing.T) {
	payload, zeros := randomBytes(200, 1), make([]byte, 40)
	if got := receiver.Carries(t, send(payload, 0.77), payload); len(got.Notes) > 0 {
		t.Errorf("nothing was guessed, but the notes are %q", got.Notes)
	}
	if got := receiver.Carries(t, send(payload, cmplx.Rect(1, 0.6)), payload); !noted(got, "34°") {
		t.Errorf("a guessed phase: the notes are %q", got.Notes)
	}
	if got := receiver.Carries(t, channel.AddNoise(send(zeros, 0.77), 12, 1), zeros); !noted(got, "fix the gain") {
		t.Errorf("a guessed gain: the notes are %q", got.Notes)
	}
}

// nick is how many samples a symbol may lack and perhaps still be read.
const nick = 3

func TestANickedSymbolIsReadRightOrLeftOut(t *testing.T) {
	for seed := range uint64(60) {
		payload := randomBytes(16+4*int(seed%5), seed)
		wave := channel.AddNoise(send(payload, 1), 12, seed)
		got, err := receiver(t.Context(), wave[1+seed%nick:len(wave)-1-int(seed/nick%nick)])
		if err != nil || !bytes.Contains(payload, got.Payload) || len(got.Payload) < len(payload)-8 {
			t.Errorf("got %x, %v; want %x, but for its ends", got.Payload, err, payload)
		}
	}
}

func TestCutAtAnySample(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		payload := randomBytes(4*rapid.IntRange(4, 80).Draw(t, "symbols"), seed)
		front, back := rapid.IntRange(nick+1, 349).Draw(t, "front"), rapid.IntRange(nick+1, 349).Draw(t, "back")
		wave := channel.AddNoise(send(payload, 0.2), 12, seed)
		got := receiver.Carries(t, wave[front:len(wave)-back], payload[4:len(payload)-4])
		// In a few noisy symbols, the start may be found one sample out; and a start of 0 needs no note.
		found := func(n int) bool { return n == front || noted(got, fmt.Sprintf("sample %d;", n-front)) }
		if !slices.ContainsFunc([]int{349, 350, 351}, found) {
			t.Fatalf("the notes are %q", got.Notes)
		}
	})
	zeros := make([]byte, 80)
	for _, front := range []int{1, 60, 130, 300} {
		receiver.Carries(t, channel.AddNoise(send(zeros, 1), 12, 1)[front:], zeros[4:])
	}
	// Half a symbol late, 00 00 00 00 is exactly the wave of 0f 0f 0f 0f.
	if got, err := receiver(t.Context(), send(zeros, 1)[175:]); err != nil || !noted(got, "is a guess") {
		t.Errorf("half a symbol late: %q, %v", got.Notes, err)
	}
}

func TestAmidSilenceAndNoise(t *testing.T) {
	for i, payload := range [][]byte{randomBytes(333, 2), []byte("Hi!"), make([]byte, 40)} {
		wave := slices.Concat(make([]complex128, 30_011+i), send(payload, 1), make([]complex128, 4321))
		receiver.Carries(t, wave, payload)
		receiver.Carries(t, channel.NewNoise[complex128](dsp.Power(send(payload, 1))/dsp.FromDB(12), 1).Process(nil, wave), payload)
	}
}

func TestPaddingIsKeptButIsNoPartOfText(t *testing.T) {
	payload := []byte("Grüße\n!\x00\x00\x00")
	if got := receiver.Carries(t, send(payload, 1), payload); got.Message != "Grüße\n!" || !noted(got, "Up to 3") {
		t.Errorf("got %q, %q", got.Message, got.Notes)
	}
}

func TestDamageIsNeverCalledWhole(t *testing.T) {
	file := picture("flag{damaged}")
	flipped := slices.Clone(file)
	flipped[700] ^= 1
	dropout := send(randomBytes(2000, 3), 1)
	clear(dropout[7000:7350])
	for name, wave := range map[string][]complex128{
		"a wrong bit": send(flipped, 1), "cut short": send(file[:1000], 1), "a dropout": dropout,
		"0 dB": channel.AddNoise(send(randomBytes(2000, 4), 1), 0, 1),
	} {
		if got, err := receiver(t.Context(), wave); err != nil || got.Copies != 0 || len(got.Damage) == 0 {
			t.Errorf("%s: %q × %d, %q, %v", name, got.Message, got.Copies, got.Notes, err)
		}
	}
}

func TestNoSignalIsAnError(t *testing.T) {
	steady, signal := slices.Repeat([]complex128{1}, 7000), send(randomBytes(400, 5), 1)
	qpsk := modem.PSK(4, math.Pi/4).Map(testkit.Bits(600, 6))
	shaped := func(sps int) []complex128 {
		return dsp.NewResampler[complex128](dsp.RootRaisedCosine(0.35, float64(sps), 4), sps, 1).Process(nil, qpsk)
	}
	waves := map[string][]complex128{
		"too short": signal[:349], "a constant": steady, "one symbol of a constant": steady[:350], "one carrier": dsp.Mix(nil, steady, 3.0/350),
		"QPSK": shaped(8), "slow QPSK": dsp.Mix(nil, shaped(50), 0.01), "I and Q exchanged": dsp.Conj(signal),
		"OFDM of another shape": yourTurnWave("flag{not_this_one}", 1),
		"off tune":              dsp.Mix(nil, signal, 1e-4), "an echo": channel.NewEcho(60, 0.7).Process(nil, signal),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(8) {
		noise := testkit.Noise(350+random.IntN(1+300*int(seed)), seed)
		waves[fmt.Sprint("noise ", seed)] = noise
		waves[fmt.Sprint("noise in the band ", seed)] = dsp.Mix(nil, dsp.FilterIIR(noise, dsp.Butterworth(6, 0.012)), 0.01)
	}
	receiver.Refuses(t, waves)
}

func TestItStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := receive(ctx, inMemory(send(randomBytes(900, 7), 1)), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

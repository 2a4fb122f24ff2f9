package radio

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// stranger is a second transmitter and dongle, which owe nothing to package air.
type stranger struct {
	rate, hertz, bitRate float64
	lead                 float64 // seconds before the first bit
	snr                  float64 // decibels, in a band as wide as the bit rate
}

func (s stranger) send(message string, seed uint64) []complex128 {
	const beep, station, image = 0.005, 0.5, 0.04 - 0.05i
	data := "\xaa" + message
	x := make([]complex128, int(s.rate*(s.lead+float64(8*len(data)+20)/s.bitRate)))
	for n := range x {
		t := float64(n) / s.rate
		z := cmplx.Rect(station, -2*math.Pi*s.hertz*t+40*math.Sin(2*math.Pi*90*t))
		if k := int((t - s.lead) * s.bitRate); t >= s.lead && k < 8*len(data) && data[k/8]<<(k%8) >= 128 {
			z += cmplx.Rect(beep, 2*math.Pi*s.hertz*t)
		}
		x[n] = z + image*cmplx.Conj(z) + 0.1i
	}
	return channel.NewNoise[complex128](beep*beep/dsp.FromDB(s.snr)*s.rate/s.bitRate, seed).Process(x, x)
}

func receiver(t *testing.T, rate float64) lessontest.Receiver[complex128] {
	l := Lesson()
	l.Assumed = capture.Options{Format: "cf32", Rate: rate}
	return lessontest.ThroughFile(t, l, func(w *os.File, x []complex128) error { return capture.WriteIQ(w, x, "cf32") })
}

func drawStranger(r *rand.Rand, snr float64) stranger {
	rate := []float64{48_000, 96_000, 250_000}[r.IntN(3)]
	return stranger{rate, (0.2 + 0.15*r.Float64()) * rate * float64(1-2*r.IntN(2)), 1000 + 1500*r.Float64(), 0.1 * r.Float64(), snr}
}

func TestAStrangersBeacon(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range uint64(12) {
		s, message := drawStranger(r, 20), []string{"U U U", "@ @@ é", "Some words, at 20 dB."}[i%3]
		receiver(t, s.rate).Reads(t, s.send(message, i), message, 1, 1)
	}
	for _, s := range []stranger{{25_000, 7e3, 2500, 0.97, 22}, {25_000, 7e3, 1000, 1.45, 22}, {2.4e6, -700e3, 2500, 0, 22}} {
		receiver(t, s.rate).Reads(t, s.send("Any window", 1), "Any window", 1, 1)
	}
}

func TestOurOwnCapturesEitherWayRound(t *testing.T) {
	for i := range 6 {
		s := lesson.RandomSignal(fmt.Sprint(i), 8, 22)
		x, err := []scene{walkthrough, drawScene(s.Seed)}[min(i, 1)].record(s.Message, s.Seed)
		if err != nil {
			t.Fatal(err)
		}
		if i%2 == 1 {
			x = dsp.Conj(x)
		}
		if got := receiver(t, sampleRate).Reads(t, x, s.Message, 1, 1); i == 0 {
			lessontest.Mentions(t, strings.Join(got.Notes, " "), "2000 bits", "+71.8 kHz", "0.8 dB and 5.0°")
		}
	}
}

func TestWhatCannotBeReadIsExplained(t *testing.T) {
	const rate, perByte = 48_000, 8 * 24
	s := stranger{rate, 12e3, 2000, 0, 25}
	x, solve := s.send("flag{some_words}", 1), receiver(t, rate)
	jammed := slices.Concat(x[:7*perByte], dsp.Add(x[7*perByte:], dsp.Scale(dsp.Tone(len(x), 0.25, 0), 0.02)))
	for says, x := range map[string][]complex128{
		"found no beeps": x[3*perByte:],
		`after "flag{s"`: jammed,
		"read as text":   s.send("abc\xff\xfe", 1),
		"longer than":    s.send(strings.Repeat("long ", 60), 1),
	} {
		_, err := solve(t.Context(), x)
		lessontest.Fails(t, err, says)
	}
	_, err := receiver(t, 8000)(t.Context(), x)
	lessontest.Fails(t, err, "--rate")
	lessontest.Mentions(t, strings.Join(solve.Reads(t, x[:7*perByte+50], "flag{s", 1, 1).Notes, " "), "may go on")
	solve.Refuses(t, map[string][]complex128{"three samples": testkit.Noise(3, 1)})
	solve.RefusesNoise(t, 10, func(seed int) int { return 500 + 3000*seed })
	solve.Stops(t, x)
}

func TestTheBeaconRefusesWhatItCannotSend(t *testing.T) {
	for _, message := range []string{"", "a\x00b", strings.Repeat("x", mostBytes+1)} {
		lessontest.Fails(t, yourTurn.Transmit(t.Context(), nil, message, 1, nil), "printable text of 3 to 56 bytes")
	}
}

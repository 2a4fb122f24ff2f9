package filters

import (
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// stranger is a second transmitter, with a siren for a neighbour.
type stranger struct {
	rate, hertz, clock float64
	lead               float64 // seconds before the first bit
	louder             float64 // decibels by which the siren beats the beeps
}

func (s stranger) send(message string) []float64 {
	data := "\xaa" + message
	wave := make([]float64, int(s.rate*(s.lead+0.16*float64(len(data))+0.5)))
	for n := range wave {
		t := float64(n) / s.rate
		wave[n] = 0.1 + 0.7*math.Cos(2*math.Pi*1100*t+150*math.Sin(2*math.Pi*2*t))
		if k := int((t - s.lead) * 50 * s.clock); t >= s.lead && k < 8*len(data) && data[k/8]<<(k%8) >= 128 {
			wave[n] += 0.7 * math.Pow(10, -s.louder/20) * math.Cos(2*math.Pi*s.hertz*t+1)
		}
	}
	return wave
}

func receiver(t *testing.T, rate float64) lessontest.Receiver[float64] {
	return lessontest.ThroughFile(t, Lesson(), func(w *os.File, wave []float64) error { return capture.WriteWAV(w, wave, int(rate)) })
}

func TestAStrangersBeacon(t *testing.T) {
	outer := t
	testkit.Property(t, func(t *rapid.T) {
		s := stranger{
			rate:   rapid.SampledFrom([]float64{4000, 8000, 11025}).Draw(t, "rate"),
			hertz:  rapid.Float64Range(385, 415).Draw(t, "hertz"),
			clock:  rapid.Float64Range(0.995, 1.005).Draw(t, "clock"),
			lead:   rapid.Float64Range(0.05, 1).Draw(t, "lead"),
			louder: rapid.Float64Range(0, 70).Draw(t, "louder"),
		}
		message := rapid.StringMatching(`[ -~é]{3,30}`).Draw(t, "message")
		if got := receiver(outer, s.rate).Reads(t, s.send(message), message, 1, 1); got.Notes != nil {
			t.Fatalf("a whole recording has notes: %q", got.Notes)
		}
	})
}

func TestAClickIsNotTheFirstBeep(t *testing.T) {
	// The siren starts abruptly, about two bits before the opening.
	receiver(t, 4000).Reads(t, stranger{4000, 385, 1.005, 0.05, 70}.send("Click"), "Click", 1, 1)
}

func TestNoiseAsStrongAsTheBeeps(t *testing.T) {
	const message = "Hiss, at 0 dB."
	for seed := range uint64(5) {
		wave := stranger{8000, 400, 1, 2, 40}.send(message)
		receiver(t, 8000).Reads(t, channel.NewNoise[float64](0.007*0.007/2, seed).Process(wave, wave), message, 1, 1)
	}
}

func TestWhatCannotBeReadIsExplained(t *testing.T) {
	ours := walkthrough.record("flag{some_words}", 1)
	jammed := slices.Concat(ours[:9000], dsp.Add(ours[9000:], dsp.Scale(dsp.Cosine(len(ours), 0.051, 0), 0.1)))
	for _, c := range []struct {
		wave []float64
		rate float64
		says string
	}{
		{make([]float64, 5), 8000, "found no beeps"},
		{make([]float64, 30000), 8000, "found no beeps"},
		{dsp.Scale(dsp.Real(testkit.Noise(500_000, 1)), 0.1), 1000, "found no beeps"},
		{dsp.Cosine(30000, 0.05, 0), 8000, "found no beeps"},
		{drawScene(1).record("flag{elsewhere}", 1), 8000, "found no beeps"},
		{ours[3000:], 8000, "cut off"},
		{jammed, 8000, `after "flag{s"`},
		{ours, 40, "--rate"},
	} {
		_, err := receiver(t, c.rate)(t.Context(), c.wave)
		lessontest.Fails(t, err, c.says)
	}
	if got := receiver(t, 8000).Reads(t, ours[:9500], "flag{s", 1, 1); len(got.Notes) != 1 {
		t.Errorf("half a recording has the notes %q", got.Notes)
	}
	receiver(t, 8000).Stops(t, ours)
}

func TestOurOwnCaptures(t *testing.T) {
	for i := range 30 {
		s := lesson.RandomSignal(fmt.Sprint(i), 8, 22)
		receiver(t, sampleRate).Reads(t, walkthrough.record(s.Message, s.Seed), s.Message, 1, 1)
	}
}

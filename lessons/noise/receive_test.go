package noise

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
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// send is a second transmitter. Its points stand in rows, one unit apart, in this order.
func send(message string, copies int, order []int, quiet int) []complex128 {
	width := int(math.Log2(float64(len(order))))
	columns := 1 << ((width + 1) / 2)
	point := func(v int) complex128 {
		return complex(float64(order[v]%columns)-float64(columns-1)/2, float64(order[v]/columns)-float64(len(order)/columns-1)/2)
	}
	x := make([]complex128, quiet)
	for n := range 1600 {
		x = append(x, point(n%len(order)))
	}
	held, count := 0, 0
	for _, b := range []byte(strings.Repeat(message, copies)) {
		for held, count = held<<8|int(b), count+8; count >= width; count -= width {
			x = append(x, point(held>>(count-width)&(len(order)-1)))
		}
	}
	return x
}

func TestAnyConstellationAtAnyLevel(t *testing.T) {
	ctx := t.Context()
	testkit.Property(t, func(t *rapid.T) {
		order := make([]int, 1<<rapid.IntRange(1, 6).Draw(t, "bits a symbol"))
		for i := range order {
			order[i] = i
		}
		message := rapid.SampledFrom([]string{"flag{x9_q}", "flag{16_letters}", "Meet me at the old mill at noon.", "Hi there"}).Draw(t, "message")
		x := send(message, 40, rapid.Permutation(order).Draw(t, "order"), rapid.IntRange(0, 3000).Draw(t, "quiet"))
		deviation := rapid.SampledFrom([]complex128{0, 0.1, 0.27}).Draw(t, "deviation")
		gain := cmplx.Rect(math.Pow(10, rapid.Float64Range(-5, 3).Draw(t, "level")), rapid.Float64Range(0, 7).Draw(t, "phase"))
		for n, v := range testkit.Noise(len(x), rapid.Uint64().Draw(t, "seed")) {
			x[n] = gain * (x[n] + deviation*v + 0.7)
		}
		if got, err := receive(ctx, x, 1600); err != nil || got.Message != message || deviation == 0 && got.Copies < 39 {
			t.Fatalf("got %+v, %v", got, err)
		}
	})
}

func TestWhatCannotBeReadIsExplained(t *testing.T) {
	ours := walkthrough.record("flag{some_words}", 1)
	receiver := lessontest.ThroughFile(t, Lesson(), func(w *os.File, x []complex128) error { return capture.WriteIQ(w, x, "cf32") })
	receiver.Refuses(t, map[string][]complex128{"noise": testkit.Noise(20000, 1), "a tone of 16 points": dsp.Tone(5000, 1.0/16, 0),
		"no message": ours[:3200], "half a roll call": ours[2400:], "another rate": eightPSK.record("flag{some_words}", 1),
		"a higher rate": drawStation(1).record("flag{some_words}", 1)})
	got := receiver.Reads(t, send("Sent only once", 1, []int{0, 1, 2, 3}, 100), "Sent only once", 1, 1)
	lessontest.Mentions(t, fmt.Sprint(got.Notes), "too few copies")
	receiver.Stops(t, ours)
	_, err := receiver(t.Context(), make([]complex128, 10))
	lessontest.Fails(t, err, "10 samples are too few")
}

func TestOurOwnCaptures(t *testing.T) {
	for i := range 20 {
		signal := lesson.RandomSignal(fmt.Sprint(10*i), 8, 22)
		stations := []station{walkthrough, eightPSK}
		if i%4 == 0 { // a drawn station's capture is several times as long
			stations = append(stations, drawStation(signal.Seed))
		}
		for _, s := range stations {
			x := s.record(signal.Message, signal.Seed)
			data := bits.Pack(modem.Constellation(track.Average(x[s.rate:2*s.rate], len(s.points))).Demap(x[2*s.rate:]), bits.HighFirst)
			if got, err := receive(t.Context(), x, float64(s.rate)); got.Message != signal.Message || got.Copies != bytes.Count(data, got.Payload) {
				t.Errorf("%d points: solve reads %q as %+v, %v", len(s.points), signal.Message, got, err)
			}
		}
	}
}

func TestOurCaptureErrsAsTheoryHasIt(t *testing.T) {
	const seeds = 20
	rate := 0.0
	sent := walkthrough.points.Demap(slices.Repeat(walkthrough.points, symbolRate/16))
	for seed := range uint64(seeds) {
		got := walkthrough.points.Demap(walkthrough.record("", seed)[symbolRate:])
		rate += float64(bits.Errors(sent, got)) / float64(seeds*len(sent))
	}
	if want := modem.QAMBitErrorRate(16, 14-dsp.DB(4)); math.Abs(rate/want-1) > 0.08 {
		t.Errorf("the bit error rate is %.4f, and should be %.4f for a Gray code", rate, want)
	}
}

package adsb

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/sky"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
	"github.com/iqbook/iqbook/pkg/radio"
	"github.com/iqbook/iqbook/pkg/radio/air"
)

func solveFile(ctx context.Context, t *testing.T, name string, data []byte) (lesson.Solution, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return lessontest.Solve(ctx, t, Lesson(), path)
}

func cu8(t *testing.T, x []complex128) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := capture.WriteIQ(&data, x, "cu8"); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestTheTeamSpellsAnyMessage(t *testing.T) {
	for seed, message := range []string{"x", Lesson().Message, "flag{aaaaaaaa__}", "Grüße from a team of twenty-five, in one wide V!"} {
		got, err := solveFile(t.Context(), t, "unnamed", cu8(t, flypast(message, uint64(seed))))
		if err != nil || got.Message != message || string(got.Payload) != message || got.Copies < 15 {
			t.Errorf("%q gave %q, %d times: %v", message, got.Message, got.Copies, err)
		}
		lessontest.Mentions(t, got.Text, "GOPHER1, 37000 ft, 50.3", "°W, 450 kt towards 88°", "MORSE12, 14500 ft")
	}
}

func TestTheRealRecording(t *testing.T) {
	got, err := lessontest.Solve(t.Context(), t, Lesson(), testkit.Original(t, Lesson().Captures[1].Original.Path))
	if err != nil {
		t.Fatal(err)
	}
	wanted := []string{"8d3ff91d591d74fe0d626e069b7c", "8d3ff91d99144e0c18080a682221", "5d780561d30828"}
	if found := slices.DeleteFunc(slices.Clone(got.Packets), func(p string) bool { return !slices.Contains(wanted, p) }); !slices.Equal(found, wanted) {
		t.Errorf("got %s", got.Packets)
	}
	lessontest.Mentions(t, got.Text, "3ff91d, 4775 ft", "780561", "4d2256", "3c65cb")
}

func TestAnUnstatedRateIsFound(t *testing.T) {
	for rate, says := range map[float64]string{2e6: "fit 2 million", 2.048e6: "fit 2.048 million", 2.4e6: "fit 2.4 million"} {
		data, sent := sky.Scene{Rate: rate, Seconds: 0.05, PerSecond: 600, Aircraft: 3, SNR: 22, Seed: 1}.Record()
		silence := bytes.Repeat([]byte{128}, 600_000)
		got, err := solveFile(t.Context(), t, "sky.cu8", append(silence, data...))
		if right, wrong := sky.Score(sent, got.Packets); err != nil || right < 20 || wrong > 0 || got.Message != "3 aircraft" {
			t.Errorf("at %g, %q in %d right frames and %d wrong: %v", rate, got.Message, right, wrong, err)
		}
		lessontest.Mentions(t, strings.Join(got.Notes, " "), says)
	}
}

func TestTheBandsAircraftAreHeardWhereverTheyAreInTheCapture(t *testing.T) {
	dongle := air.Open()
	x, err := dongle.Take(radio.Tuning{Frequency: frequency, Rate: 2.4e6}, 0.17)
	if err = errors.Join(err, dongle.Close()); err != nil {
		t.Fatal(err)
	}
	aside := dsp.Mix(nil, dsp.Resample(x, 3, 1), 2.4/7.2)
	for name, x := range map[string][]complex128{"band.cu8": x, "band_1087.6MHz_7.2Msps.cu8": aside} {
		if got, err := solveFile(t.Context(), t, name, cu8(t, x)); err != nil || got.Message != "8 aircraft" {
			t.Errorf("%s gave %q: %v", name, got.Message, err)
		}
	}
}

func TestAStalePositionIsNotPaired(t *testing.T) {
	a := adsb.Aircraft{Address: 1, Latitude: -33.5, Longitude: -70.25}
	for seconds, want := range map[float64]string{9: "000001, 0 ft, 33.5000°S 70.2500°W", 11: "000001, 0 ft"} {
		if got := adsb.Follow([]protocol.Frame{{Data: a.Position(false)}, {Data: a.Position(true), Start: seconds}})[0].String(); got != want {
			t.Errorf("after %g s, got %q", seconds, got)
		}
	}
}

func TestWhatIsNoSkyIsRefused(t *testing.T) {
	noise := cu8(t, dsp.Scale(testkit.Noise(100_000, 1), 0.05))
	for name, says := range map[string]string{"noise.cu8": "no aircraft", "noise_2Msps.cu8": "at 2 million", "noise_1Msps.cu8": "--rate"} {
		_, err := solveFile(t.Context(), t, name, noise)
		lessontest.Fails(t, err, says)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solveFile(ctx, t, "noise.cu8", noise); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled, got %v", err)
	}
}

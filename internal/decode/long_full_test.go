//go:build full

package decode

import (
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestEveryKeyOfALongRecordingIsRead(t *testing.T) {
	r := decodePath(t, testkit.Original(t, "air/rgbctf2020-hallo/hmm.mp3"))
	if r.Text() != "7774222228333#99933338#386333#866666337777#" || len(r.Signals) != 1 {
		t.Errorf("got %s", summary(r))
	}
}

// direWolfAudio returns the four packets that gen_packets sends by default.
func direWolfAudio(t *testing.T) soundWave {
	t.Helper()
	if _, err := exec.LookPath("gen_packets"); err != nil {
		t.Skip("Dire Wolf is not installed")
	}
	path := filepath.Join(t.TempDir(), "packets.wav")
	if out, err := exec.CommandContext(t.Context(), "gen_packets", "-r", "96000", "-a", "200", "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	f := openPath(t, path)
	x, err := f.Real(0, f.Samples)
	if err != nil {
		t.Fatal(err)
	}
	return soundWave{float64(len(x)-1) / f.Rate, func(t float64) float64 { return x[int(t*f.Rate)] }}
}

func openPath(t *testing.T, path string) *capture.File {
	t.Helper()
	f, err := capture.OpenContext(t.Context(), path, capture.Options{}, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return f
}

func TestEveryPacketInsideALongFMCaptureIsRead(t *testing.T) {
	const rate, hertz = 1e6, -210e3
	x := dsp.Scale(direWolfAudio(t).sentOn(rate, hertz, 3000, 2e-6), 0.2)
	f := openPath(t, saveIQ(t, x, "aprs_1000k.cs8"))
	r, err := File(t.Context(), f, 0, f.Samples, identify.Known{Rate: rate}, "")
	if err != nil || len(x) <= MostSamples || len(r.Signals) != 1 || r.Protocol != "AX.25" || len(r.Packets()) != 4 || r.Part != (Part{End: len(x)}) ||
		r.Chain.Data.Samples.Detector != "FM" || math.Abs(r.Carrier*rate-hertz) > 100 {
		t.Fatalf("got %s from %+v of %d samples, %v", summary(r), r.Part, len(x), err)
	}
	start := chain.FromFile(f, 0, len(x))
	start.Samples.Rate = rate
	replays(t, r, start)
}

func TestSignalsInsideAMAndFMAreReadWithLittleNoise(t *testing.T) { readsInside(t, 48e3, 1e-8) }

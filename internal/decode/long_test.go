package decode

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

func TestAMessageLongerThanThePartIsReadWhole(t *testing.T) {
	const text, length = "the quick brown fox jumps", 12_000
	x := keyed(groups(text, 1), length, func(v, _, n int) complex128 { return carrier(0.9*float64(v), 0.3, n) })
	r := decodePath(t, saveIQ(t, x, "slow.cs8"))
	if r.Text() != text || r.Part != (Part{End: len(x)}) || isDoubted(r.Signal) || math.Abs(r.SamplesPerSymbol/length-1) > 0.01 || math.Abs(r.Carrier-0.3) > 1e-4 {
		t.Errorf("got %s from %+v, and %v", summary(r), r.Part, r.Findings)
	}
}

func isDoubted(s Signal) bool {
	return slices.ContainsFunc(s.Findings, func(f chain.Finding) bool { return strings.Contains(f.Value, "cut short") })
}

func TestEveryKeyOfALongRecordingIsRead(t *testing.T) {
	r := decodePath(t, testkit.Playable(t, "air/rgbctf2020-hallo/hmm.mp3"))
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

func TestAWideSignalThatOutlastsThePartIsDoubted(t *testing.T) {
	s := Signal{Part: Part{End: 1000}, Claim: chain.Claim{SamplesPerSymbol: 2, Copies: 1}, Band: identify.Report{Bursts: []track.Burst{{Start: 100, End: 990}}}}
	for text, want := range map[string]bool{"the quick bro": true, "flag{whole} and": false} {
		data := chain.FromSamples(testkit.Noise(1000, 1), 0)
		data.Kind, data.Message = chain.KindMessage, []byte(text)
		s.Chain = &chain.Chain{Offer: chain.Offer{Data: data}}
		if got, err := (longCapture{whole: Part{End: 2000}}).follow(t.Context(), s); err != nil || isDoubted(got) != want {
			t.Errorf("%q: got %v, %v", text, got.Findings, err)
		}
	}
}

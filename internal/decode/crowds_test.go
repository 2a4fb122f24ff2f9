package decode

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/extents"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// steadyPart leaves out the silences that sentOn adds.
func steadyPart(x []complex128) []complex128 { return x[len(x)/10+1 : len(x)*9/10-1] }

func TestKeysAreReadBesideALargeSpike(t *testing.T) {
	for _, c := range []struct{ rate, deviation float64 }{{250e3, 5000}, {1e6, 0}} {
		x := steadyPart(innerSounds()["DTMF 159D0"].sentOn(c.rate, c.rate/5, c.deviation, 0.01/c.rate))
		x = list.Map(x, func(v complex128) complex128 { return v + 1.1 })
		if r, err := Samples(t.Context(), x, identify.Known{Rate: c.rate}, ""); err != nil || len(r.Signals) != 1 || r.Text() != "159D0" {
			t.Errorf("%+v: got %s, %v", c, summary(r), err)
		}
	}
}

func TestEachFMSignalIsOneWhateverItsNeighbour(t *testing.T) {
	const rate = 250e3
	tones := innerSounds()["FSK "+layeredFlag]
	pages := randomValues(300, 2, 1)
	keying := soundWave{tones.seconds, func(t float64) float64 { return float64(2*pages[int(1200*t)] - 1) }}
	for _, level := range []complex128{1, 0.1} {
		x := dsp.Add(dsp.Scale(steadyPart(tones.sentOn(rate, 40e3, 3000, 0)), level), steadyPart(keying.sentOn(rate, -60e3, 4500, 1e-3/rate)))
		got := extents.Signals(x)
		if len(got) != 2 || !slices.ContainsFunc(got, func(e extents.Extent) bool { return math.Abs(e.Centre*rate-40e3) < 1000 }) {
			t.Errorf("at a level of %g: got %+v", level, got)
		}
	}
}

func TestWideFMOfTonesIsOneSignal(t *testing.T) {
	const rate = 250e3
	x := list.Map(steadyPart(innerSounds()["FSK "+layeredFlag].sentOn(rate, 0, 75e3, 2e-3/rate)), func(v complex128) complex128 { return v + 0.2 })
	if r, err := Samples(t.Context(), x, identify.Known{Rate: rate}, ""); err != nil || len(r.Signals) != 1 || r.Text() != layeredFlag {
		t.Errorf("got %s, %v", summary(r), err)
	}
}

func TestRTTYPlayedBackwardsIsAGuess(t *testing.T) {
	if _, err := exec.LookPath("minimodem"); err != nil {
		t.Skip("needs minimodem")
	}
	const rate = 8000
	path := filepath.Join(t.TempDir(), "rtty.wav")
	send := exec.CommandContext(t.Context(), "minimodem", "--tx", "-R", "8000", "-f", path, "rtty")
	send.Stdin = strings.NewReader("CQ CQ DE TEST THE QUICK BROWN FOX JUMPS OVER THE DOG\n")
	if out, err := send.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	forwards := decodePath(t, path)
	x, err := forwards.Chain.Links()[0].Data.Samples.All()
	if err != nil || forwards.Protocol != "RTTY" || forwards.Guess {
		t.Fatalf("forwards: got %s, %v", summary(forwards), err)
	}
	slices.Reverse(x)
	if r, err := Samples(t.Context(), x, identify.Known{Rate: rate}, ""); err != nil || r.HasMessage() && !r.Guess {
		t.Errorf("backwards: got %s, %v", summary(r), err)
	}
}

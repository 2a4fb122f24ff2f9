package decode

import (
	"math"
	"math/cmplx"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestWhatWeHaveNoModelOfIsNotStatedAsFact(t *testing.T) {
	shaped := func(kinds int, point func(v int) complex128) []complex128 {
		x := make([]complex128, 8*1500)
		for k, v := range randomValues(1500, kinds, 1) {
			x[8*k] = 2 * point(v)
		}
		x = dsp.Filter(x, dsp.RootRaisedCosine(0.35, 8, 8))
		return noisy(dsp.Mix(x, x, 0.03), 0.02)
	}
	phase, level := 0.0, 0.0
	for name, x := range map[string][]complex128{
		"16-APSK": shaped(16, func(v int) complex128 {
			if v < 4 {
				return cmplx.Rect(0.37, math.Pi*(float64(v)+0.5)/2)
			}
			return cmplx.Rect(1, math.Pi*(float64(v)+0.5)/6)
		}),
		"π/4-DQPSK": shaped(4, func(v int) complex128 { phase += math.Pi * float64(2*v+1) / 4; return cmplx.Rect(1, phase) }),
		"π/2-BPSK":  shaped(2, func(v int) complex128 { phase += math.Pi * (float64(v) - 0.5); return cmplx.Rect(1, phase) }),
		"clipped rumble": list.Map(testkit.Noise(48000, 1), func(v complex128) complex128 {
			level = 0.998*level + real(v)
			return complex(max(-1, min(1, level)), 0)
		}),
		"a few beeps": audio(dsp.Real(keyed([]int{0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0}, 800, func(v, _, n int) complex128 { return carrier(float64(v), 0.05, n) })), 0.01),
	} {
		r, err := Samples(t.Context(), x, identify.Known{}, "")
		if err != nil || slices.ContainsFunc(r.Signals, func(s Signal) bool { return s.isFirm() || s.HasMessage() }) {
			t.Errorf("%s: got %+v: %v", name, r.Findings, err)
		}
	}
}

func TestRandomBlurredFSKIsNotMorse(t *testing.T) {
	for seed := range uint64(12) {
		x := noisy(wobbled(dsp.MovingAverage(held(randomValues(340, 2, seed), 8), 7, 1), 0.1, 0.03), 0.2)
		if r, err := Samples(t.Context(), x, identify.Known{}, ""); err != nil || r.HasMessage() {
			t.Errorf("seed %d: got %q: %v", seed, r.Text(), err)
		}
	}
}

func TestACarrierThatIsNotUsedIsRefusedInWords(t *testing.T) {
	x := noisy(wobbled(held(randomValues(600, 2, 1), 10), 0.03, 0.025), 0.05)
	for given, want := range map[float64]bool{0.03: false, -0.3: true} {
		r, err := Samples(t.Context(), x, identify.Known{Carrier: &given}, "")
		refused := slices.ContainsFunc(r.Findings, func(f chain.Finding) bool { return f.Value == "the carrier that you gave was not used" })
		if err != nil || r.HasSymbols() && refused != want {
			t.Errorf("given %g: got %+v: %v", given, r.Findings, err)
		}
	}
}

func TestAReceiversSpurIsNotListed(t *testing.T) {
	if r := decodeOriginal(t, "air/sensor-rubicson/gfile039.data", capture.Options{Format: "cu8", Rate: 250e3}); len(r.Signals) != 1 || r.Protocol != "Rubicson" {
		t.Errorf("got %d signals, and %q", len(r.Signals), r.Protocol)
	}
}

// Dire Wolf's table of sines leaves faint images of its tones, and they hold the same frames.
func TestAFaintImageIsNotTakenForTheSignal(t *testing.T) {
	if _, err := exec.LookPath("gen_packets"); err != nil {
		t.Skip("needs Dire Wolf's gen_packets")
	}
	path := filepath.Join(t.TempDir(), "hf.wav")
	send := exec.CommandContext(t.Context(), "gen_packets", "-B", "300", "-r", "48000", "-o", path, "-")
	send.Stdin = strings.NewReader("N0CALL>TEST:only one of me")
	if out, err := send.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	if r := decodePath(t, path); len(r.Signals) != 1 || r.Protocol != "AX.25" || math.Abs(r.Carrier*48000-1700) > 50 {
		t.Errorf("got %s, at %.0f Hz", summary(r), r.Carrier*48000)
	}
}

package decode

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

func TestTheBestWindowHoldsTheSignal(t *testing.T) {
	for name, c := range map[string]struct{ from, to, want int }{
		"steady": {0, 0, 0}, "a short burst": {50, 54, 47}, "at the start": {1, 4, 0}, "at the end": {97, 100, 90}, "just a window": {30, 40, 30},
	} {
		powers := slices.Repeat([]float64{1}, 101)
		for i := c.from; i < c.to; i++ {
			powers[i+1] = 5
		}
		if got := bestWindow(floats.CumSum(powers, powers), 10); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestABurstInAHugeFileIsFoundAndItsPartIsNamed(t *testing.T) {
	const flag, at, length = "flag{needle_in_a_haystack}", 9 * MostSamples, 20 * MostSamples
	var burst bytes.Buffer
	symbols := modem.PSK(4, 0).Map(bits.Unpack([]byte(flag), bits.HighFirst))
	if err := capture.WriteIQ(&burst, dsp.Mix(nil, modem.Shape(symbols, dsp.Scale(dsp.Boxcar(50), 25), 50), 0.1), "cs8"); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "long.cs8")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	_, err = file.WriteAt(burst.Bytes(), 2*at)
	if err := errors.Join(err, file.Truncate(2*length), file.Close()); err != nil {
		t.Fatal(err)
	}
	r := decodePath(t, path)
	if r.Text() != flag || r.Part.End-r.Part.Start != MostSamples {
		t.Errorf("got %q from %+v", r.Text(), r.Part)
	}
	lessontest.Mentions(t, fmt.Sprint(r.Findings[0]), fmt.Sprintf("samples %d to %d, of %d", r.Part.Start, r.Part.End, length), "--start")
}

func TestOddInputIsSafe(t *testing.T) {
	noise := testkit.Noise(3000, 1)
	for name, sample := range map[string]func(n int) complex128{
		"noise":       func(n int) complex128 { return noise[n] },
		"silence":     func(int) complex128 { return 0 },
		"a constant":  func(int) complex128 { return 1 - 2i },
		"alternating": func(n int) complex128 { return complex(float64(n%2), 0) },
		"one click":   func(n int) complex128 { return complex(0, math.Floor(1/float64(1+(n-9)*(n-9)))) },
		"a ramp":      func(n int) complex128 { return complex(float64(n), 1) },
		"a step":      func(n int) complex128 { return complex(float64(min(n/40, 1)), float64(min(n/40, 1))) },
		"vast":        func(n int) complex128 { return noise[n] * 1e200 },
		"tiny":        func(n int) complex128 { return noise[n] * 1e-200 },
	} {
		for _, length := range []int{0, 1, 2, 7, 8, 9, 17, 33, 100, 333, 3000} {
			x := make([]complex128, length)
			for n := range x {
				x[n] = sample(n)
			}
			zero := 0.0
			for _, known := range []identify.Known{{}, {Carrier: &zero, SamplesPerSymbol: 4, Rate: 8000}, {Modulation: identify.FSK, SamplesPerSymbol: 2}, {Modulation: identify.QAM16, SamplesPerSymbol: 1}} {
				t.Run(fmt.Sprint(name, "/", length), func(t *testing.T) {
					iq, err := Samples(t.Context(), x, known, "")
					r, realErr := Samples(t.Context(), dsp.Real(x), known, "")
					if sound(t, known, iq, r); err != nil || realErr != nil || iq.HasMessage() || r.HasMessage() {
						t.Errorf("given %+v: got %q, %v and %q, %v", known, iq.Text(), err, r.Text(), realErr)
					}
				})
			}
		}
	}
}

func TestCancellingIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Samples(ctx, testkit.Noise(5000, 1), identify.Known{}, ""); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

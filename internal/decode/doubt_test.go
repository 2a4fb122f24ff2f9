package decode

import (
	"math"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

func TestExpectedErrorsAgreeWithTheory(t *testing.T) {
	const count = 100_000
	q := math.Erfc(math.Sqrt(math.Pow(10, 0.6))) / 2 // of each bit, at an Eb/N0 of 6 dB
	for snr, points := range map[float64]modem.Constellation{6: {-1, 1}, 9.0103: modem.PSK(4, math.Pi/4)} {
		symbols := channel.AddNoise(points.Map(testkit.Bits(count, 1)), snr, 2)
		if got := lesson.ExpectedErrors(points, symbols); math.Abs(got/(q*count)-1) > 0.15 {
			t.Errorf("%d points: got %.0f, want %.0f", len(points), got, q*count)
		}
	}
}

func TestAFaultInEveryCopyIsDoubted(t *testing.T) {
	points := modem.PSK(4, math.Pi/4)
	for _, bent := range []bool{false, true} {
		one := points.Map(bits.Unpack([]byte("flag{every_copy_is_bent_alike}"), bits.HighFirst))
		if bent {
			one[50] = complex(0.03, imag(one[50]))
		}
		wave := channel.AddNoise(modem.Shape(slices.Repeat(one, 6), dsp.Boxcar(10), 10), 20, 1)
		r, err := Samples(t.Context(), wave, identify.Known{}, "")
		doubted := slices.ContainsFunc(r.Findings, func(f chain.Finding) bool { return f.What == "doubt" })
		if err != nil || r.Text() == "" || doubted != bent {
			t.Errorf("bent %v: got %q, %v, and %+v", bent, r.Text(), err, r.Findings)
		}
	}
}

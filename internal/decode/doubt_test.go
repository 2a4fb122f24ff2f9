package decode

import (
	"math"
	"testing"

	"github.com/iqbook/iqbook/internal/testkit"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/modem"
)

func TestExpectedErrorsAgreeWithTheory(t *testing.T) {
	const count = 100_000
	q := math.Erfc(math.Sqrt(math.Pow(10, 0.6))) / 2 // of each bit, at an Eb/N0 of 6 dB
	for snr, points := range map[float64]modem.Constellation{6: {-1, 1}, 9.0103: modem.PSK(4, math.Pi/4)} {
		symbols := channel.AddNoise(points.Map(testkit.Bits(count, 1)), snr, 2)
		if got := expectedErrors(points, symbols); math.Abs(got/(q*count)-1) > 0.15 {
			t.Errorf("%d points: got %.0f, want %.0f", len(points), got, q*count)
		}
	}
}

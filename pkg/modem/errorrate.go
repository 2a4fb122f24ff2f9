package modem

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// PSKBitErrorRate returns the share of bits that a perfect receiver of [PSK]
// with m points gets wrong in white Gaussian noise. ebN0 is the energy of a bit
// over the noise's power density, in decibels. The result is exact at any
// ebN0: it counts the slips to every point, not only to the neighbours.
func PSKBitErrorRate(m int, ebN0 float64) float64 {
	width := float64(PSK(m, 0).BitsPerSymbol())
	esN0 := width * dsp.FromDB(ebN0)
	// beyond is the chance that noise turns a symbol anticlockwise past the
	// boundary after its n-th neighbour, but by less than half a turn (Craig's integral).
	beyond := func(n int) float64 {
		angle := math.Pi * float64(2*n+1) / float64(m)
		if angle > math.Pi {
			return 0
		}
		return quad.Fixed(func(theta float64) float64 {
			ratio := math.Sin(angle) / math.Sin(theta)
			return math.Exp(-esN0 * ratio * ratio)
		}, 0, math.Pi-angle, 200, nil, 0) / (2 * math.Pi)
	}
	wrong := 0.0
	for slip := 1; slip <= m/2; slip++ {
		chance := 2 * (beyond(slip-1) - beyond(slip)) // either way round
		for sent := range m {
			wrong += chance * grayDistance(sent, (sent+slip)%m)
		}
	}
	return wrong / (float64(m) * width)
}

// QAMBitErrorRate is [PSKBitErrorRate] for the square [QAM] of m points.
func QAMBitErrorRate(m int, ebN0 float64) float64 {
	width := QAM(m).BitsPerSymbol()
	// I and Q are two separate rows of levels, so one row tells all.
	side := 1 << (width / 2)
	halfStep := math.Sqrt(1.5 * float64(width) * dsp.FromDB(ebN0) / float64(m-1)) // in units of √N0
	// beyond is the chance that noise lifts a level past the boundary after its n-th neighbour.
	beyond := func(n int) float64 { return math.Erfc(float64(2*n+1)*halfStep) / 2 }
	wrong := 0.0
	for sent := range side {
		for got := sent + 1; got < side; got++ {
			chance := beyond(got - sent - 1)
			if got < side-1 {
				chance -= beyond(got - sent)
			}
			wrong += 2 * chance * grayDistance(sent, got) // a fall mirrors each rise
		}
	}
	return wrong / float64(side*width/2)
}

// grayDistance counts the bits in which the a-th and b-th Gray codes differ.
func grayDistance(a, b int) float64 { return float64(bits.OnesCount(uint(Gray(a) ^ Gray(b)))) }

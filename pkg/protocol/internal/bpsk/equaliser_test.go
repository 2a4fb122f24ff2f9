package bpsk_test

import (
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/internal/bpsk"
)

// The inverse of an echo of 0.4 is 1 - 0.4z⁻¹ + 0.16z⁻² …, whose terms past the fifth add up to 0.007.
func TestTheEqualiserUndoesAnEchoAndIgnoresWhatItDistrusts(t *testing.T) {
	sent := bits.NRZ(testkit.Bits(2000, 1))
	x, trust := make([]complex128, 2*len(sent)), make([]float64, len(sent))
	for k, level := range dsp.Filter(sent, []float64{1, 0.4}) {
		x[2*k], trust[k] = complex(level, 0), 1
	}
	testkit.Near(t, "levels", bpsk.Equalise(x, nil), sent, 0.02)
	copy(x[2*1800:], dsp.Scale(testkit.Noise(400, 1), 5))
	clear(trust[1790:])
	testkit.Near(t, "levels before loud noise", bpsk.Equalise(x, trust)[:1790], sent[:1790], 0.02)
}

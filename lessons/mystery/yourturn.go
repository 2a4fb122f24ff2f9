package mystery

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// gadget is the learner's own capture. This time the tallest line is the signal's.
var gadget = scene{format: "ci16_be", burst: manchesterOOK, carrier: 0.183, level: 0.12,
	tone: -0.29, toneLevel: 0.025, offset: -0.008 + 0.01i, noiseLevel: 0.02}

// manchesterOOK sends Manchester code, high bit first, at 13.71 samples a half-bit.
func manchesterOOK(message string) []complex128 {
	preamble := slices.Repeat([]byte{1, 0}, 9)
	levels := bits.Manchester(append(preamble, bits.Unpack([]byte("All your own work: "+message+" Well done."), bits.HighFirst)...))
	floats.AddConst(1, levels)
	keyed := modem.Spread(levels, slices.Repeat([]float64{0.5}, 16))
	return dsp.Complex(dsp.Resample(dsp.Convolve(keyed, dsp.LowPass(33, 0.05)), 6, 7)) // soft edges keep the band narrow
}

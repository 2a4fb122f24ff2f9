package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// spelledInBins looks for a capture that is just the inverse FFT of some
// character codes, or a few such one after another.
func (o *ofdmSearch) spelledInBins() (Signal, bool) {
	const longestCapture, mostBlocks = 1 << 16, 64
	if len(o.wave) > longestCapture {
		return Signal{}, false
	}
	x := shifted(o.wave, o.offset) // the mean is the first character
	for blocks := 1; blocks <= min(mostBlocks, len(x)/8); blocks++ {
		if len(x)%blocks != 0 {
			continue
		}
		link := modem.OFDM{Size: len(x) / blocks}
		bins := link.Size
		if o.real != nil {
			bins = link.Size/2 + 1
		}
		for k := range bins {
			link.Carriers = append(link.Carriers, k)
		}
		points := link.Demodulate(x)
		gain, text, miss := asCharacters(points)
		if text == "" {
			continue
		}
		r := &Subcarriers{Link: link, Bursts: []SubcarrierBurst{{End: len(x), Gains: slices.Repeat([]complex128{gain}, bins), Count: len(points)}}}
		return Signal{Modulation: OFDM, SamplesPerSymbol: float64(link.Size), Fit: 1, Text: text, Receiver: r, Findings: []Finding{{
			What: "modulation", Value: fmt.Sprintf("character codes in the bins of an FFT of %d", link.Size),
			Evidence: fmt.Sprintf("The bins share one phase. At one scale, %d of them are printable codes, to within %.2g.", len(text), miss),
		}}}, true
	}
	return Signal{}, false
}

// asCharacters returns the gain at which all the points are printable codes or
// zero, the text, and how far the points typically miss. The text is empty if there is none.
func asCharacters(points []complex128) (gain complex128, text string, miss float64) {
	turn := cmplx.Rect(1, cmplx.Phase(dsp.Mean(points)))
	upright := dsp.Scale(points, cmplx.Conj(turn))
	top := slices.Max(dsp.Real(upright))
	upright = slices.DeleteFunc(upright, func(v complex128) bool { return cmplx.Abs(v) < top/40 })
	if !(top > 0) || len(upright) < 8 || dsp.Power(dsp.Imag(upright)) > 1e-4*top*top {
		return 0, "", 0
	}
	values := dsp.Real(upright)
	// fit returns the unit that makes the greatest value about this code, and what is left over.
	fit := func(greatest int) (unit, miss float64) {
		codes := dsp.Scale(values, float64(greatest)/top)
		for i, v := range codes {
			codes[i] = math.Round(v)
		}
		unit = dsp.Mean(dsp.Multiply(values, codes)) / dsp.Power(codes)
		return unit, math.Sqrt(dsp.Power(dsp.Subtract(dsp.Scale(values, 1/unit), codes)))
	}
	miss = math.Inf(1)
	var unit float64
	for greatest := int('9'); greatest <= '~'; greatest++ {
		if u, m := fit(greatest); m < miss {
			unit, miss = u, m
		}
	}
	var codes []byte
	for _, v := range values {
		code := math.Round(v / unit)
		if code > '~' || code < ' ' && code != '\n' && code != '\r' && code != '\t' {
			return 0, "", 0
		}
		codes = append(codes, byte(code))
	}
	// Values at random miss by 0.29. Each different one is a test that they pass with about this chance.
	kinds := len(slices.Compact(slices.Sorted(slices.Values(codes))))
	if kinds < 6 || float64(kinds)*math.Log(4*miss) > -10 {
		return 0, "", 0
	}
	return turn * complex(unit, 0), string(codes), miss
}

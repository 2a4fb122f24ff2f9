package decode

import (
	"slices"
	"testing"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestCharacterCodesInBins(t *testing.T) {
	const text = "flag{one_inverse_FFT_or_a_few_of_them}"
	codes := keyed(groups(text, 8), 1, func(v, _, _ int) complex128 { return carrier(0.0037*float64(v), 0.16, 1) })
	for _, size := range []int{len(text), 64, 16} {
		var x []complex128
		for part := range slices.Chunk(codes, size) {
			x = append(x, inBins(part, size, 0, 1)...)
		}
		r := decoded(t, x)
		if stepsAgree(t, size, r.Chain); r.Text() != text {
			t.Errorf("FFTs of %d gave %q", size, r.Text())
		}
	}
}

func TestShortNoiseSpellsNothingInItsBins(t *testing.T) {
	for n := 8; n < 400; n += 1 + n/5 {
		x := noisy(make([]complex128, n), 1)
		for _, data := range []chain.Data{chain.FromSamples(x, 0), chain.FromSamples(dsp.Real(x), 0), chain.FromSamples(make([]float64, n), 0)} {
			if offers := (binCodes{}).Propose(t.Context(), &chain.Chain{Offer: chain.Offer{Data: data}}); offers != nil {
				t.Errorf("%d samples gave %q", n, offers[0].Data.Message)
			}
		}
	}
}

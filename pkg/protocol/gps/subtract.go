package gps

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// fineDoppler improves on the search's step, from how far the peak turns between one period and the next.
func fineDoppler(x []complex128, p peak) float64 {
	code := dsp.IFFT(codeSpectra()[p.prn])
	despread := func(doppler float64) []complex128 {
		sums := make([]complex128, len(x)/period+1)
		for n, v := range dsp.Mix(nil, x, -doppler/workRate) {
			at := n - p.start() + period
			sums[at/period] += v * code[at%period]
		}
		return sums
	}
	var turn complex128
	sums := despread(p.doppler)
	for i, sum := range sums[1:] {
		step := sum * cmplx.Conj(sums[i])
		turn += step * step // squared, so that a change of data bit does not count
	}
	// That leaves two answers, half a turn a period apart.
	shift := cmplx.Phase(turn) / (4 * math.Pi) * 1000
	near, far := p.doppler+shift, p.doppler+shift-math.Copysign(500, shift)
	if dsp.Power(despread(far)) > dsp.Power(despread(near)) {
		return far
	}
	return near
}

// subtract removes a satellite from the prepared signal. It fits the code
// afresh in each period, since data may turn it over, and in each of several
// bands, since the receiver's filter and echoes have changed its shape.
func subtract(x []complex128, p peak) {
	const bandWidth = period / 16
	code := dsp.IFFT(codeSpectra()[p.prn])
	carrier := dsp.Tone(period, p.doppler/workRate, 0)
	for from := p.start() - period; from < len(x); from += period {
		first, end := max(0, -from), min(period, len(x)-from)
		heard, model := make([]complex128, period), make([]complex128, period)
		for i := first; i < end; i++ {
			heard[i], model[i] = x[from+i], code[i]*carrier[i]
		}
		heard, model = dsp.FFT(heard), dsp.FFT(model)
		for k := 0; k < period; k += bandWidth {
			band := model[k : k+bandWidth]
			if energy := cmplxs.Dot(band, band); energy != 0 {
				cmplxs.Scale(cmplxs.Dot(band, heard[k:k+bandWidth])/energy, band)
			}
		}
		cmplxs.Sub(x[from+first:from+end], dsp.IFFT(model)[first:end])
	}
}

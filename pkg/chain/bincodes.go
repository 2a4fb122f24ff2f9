package chain

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/modem"
)

// BinCodes is the step for samples that are just the inverse FFT of some character codes, or
// several such one after another. It reads each bin as a code, and leaves out those that are empty.
type BinCodes struct {
	Size     int        // of each FFT
	First    int        // the bin of the first character
	Count    int        // of the bins that are read from each FFT
	Downward bool       // the bins are read from First down, and not up
	Unit     complex128 // what a bin holds for a code of 1
}

// Bins returns what is read of each FFT in turn, in units of a code.
func (b BinCodes) Bins(in Data) ([]complex128, error) {
	x, err := in.Samples.All()
	if err != nil {
		return nil, err
	}
	if size := cmplx.Abs(b.Unit); b.Size > len(x) || b.Count < 1 || b.Count > b.Size || !(size > 0) || math.IsInf(size, 0) {
		return nil, fmt.Errorf("codes in bins need a Size of at most the %d samples, a Count from 1 to that, and a Unit that is not 0; they have %d, %d and %g", len(x), b.Size, b.Count, b.Unit)
	}
	link, step := modem.OFDM{Size: b.Size, Carriers: make([]int, b.Count)}, 1
	if b.Downward {
		step = -1
	}
	for k := range link.Carriers {
		link.Carriers[k] = (b.First%b.Size + step*k) % b.Size
	}
	return modem.Equalise(link.Demodulate(x), []complex128{b.Unit}), nil
}

// Run turns samples into a message.
func (b BinCodes) Run(_ context.Context, in Data) (Data, error) {
	bins, err := b.Bins(in)
	if err != nil {
		return Data{}, err
	}
	in.Kind, in.Message = KindMessage, nil
	for _, v := range bins {
		if code := math.Round(real(v)); code >= '\t' && code <= math.MaxUint8 {
			in.Message = append(in.Message, byte(code))
		}
	}
	return in, nil
}

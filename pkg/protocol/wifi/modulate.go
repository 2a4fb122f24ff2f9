package wifi

import (
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// Modulate returns the frame that carries data and its checksum at mbps, with a
// mean power of 1. data has 1 to 4,091 bytes, and seed, the scrambler's first
// state, is from 1 to 127. The symbols' edges are not smoothed.
func Modulate(data []byte, mbps int, seed byte) ([]complex128, error) {
	rate, ok := rateWhere(func(r Rate) bool { return r.Mbps == mbps })
	switch {
	case !ok:
		return nil, fmt.Errorf("802.11a has rates of 6, 9, 12, 18, 24, 36, 48 and 54 Mbit/s, not %d", mbps)
	case len(data) < 1 || len(data) > longestLength-checksumBytes:
		return nil, fmt.Errorf("a frame carries 1 to %d bytes, not %d", longestLength-checksumBytes, len(data))
	case seed < 1 || seed > scramblerPeriod:
		return nil, fmt.Errorf("the scrambler's seed is from 1 to %d, not %d", scramblerPeriod, seed)
	}
	frame := withChecksum(data)
	return waveform(header{rate, len(frame)}.points(rate.pack(frame, seed))), nil
}

// points returns every carrier of the header, and of the symbols that carry packed.
func (h header) points(packed []byte) []complex128 {
	return withPilots(append(headerRate.encode(h.bits()), h.rate.encode(packed)...))
}

// waveform puts the preamble before the symbols.
func waveform(points []complex128) []complex128 {
	short := bare.Modulate(dsp.Scale(shortPoints, (1+1i)*complex(math.Sqrt(13.0/6), 0)))[:shortPeriod]
	x := slices.Concat(slices.Repeat(short, shortCopies), longWave[fftSize-2*prefix:], longWave, longWave, ofdm.Modulate(points))
	return dsp.Scale(x, complex(1/math.Sqrt(carrierCount), 0))
}

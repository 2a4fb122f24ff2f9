package wifi

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
	"github.com/iqbook/iqbook/pkg/track"
)

// The notebook's receiver, word for word.

var carriers = func() (all []int) {
	for k := -26; k <= 26; k++ {
		all = append(all, k)
	}
	return slices.Delete(all, 26, 27)
}()

func digits(text string) []byte { return bytes.Map(func(r rune) rune { return r - '0' }, []byte(text)) }

var training = dsp.Complex(bits.NRZ(digits("11001101011111100110101111" + "10011010100000110010101111")))

var bare = modem.OFDM{Size: 64, Carriers: carriers}

var code = bits.Convolutional{Length: 7, Taps: [2]uint{0b1011011, 0b1111001}}

func findFrames(x []complex128) []track.Repetition { return track.Repetitions(x, 16, 10, 0.8) }

func tuned(x []complex128, found track.Repetition) []complex128 {
	return dsp.Mix(nil, x[found.Start:], -found.Freq)
}

func trainingFit(x []complex128) []float64 {
	return dsp.Abs(dsp.Correlate(x[:400], bare.Modulate(training)))
}

func aligned(x []complex128, found track.Repetition) []complex128 {
	x = tuned(x, found)
	x = x[160+floats.MaxIdx(trainingFit(x)[160:224])-6:]
	return dsp.Mix(nil, x, -cmplx.Phase(cmplxs.Dot(x[:64], x[64:128]))/(2*math.Pi*64))
}

func gainsOf(x []complex128) []complex128 {
	return bare.EstimateChannel(bare.Demodulate(x[:128]), slices.Repeat(training, 2))
}

func equalised(x []complex128, symbols int) []complex128 {
	ofdm := modem.OFDM{Size: 64, Prefix: 16, Carriers: carriers}
	return modem.Equalise(ofdm.Demodulate(x[128:][:80*symbols]), gainsOf(x))
}

func sequence(seven []byte, n int) []byte {
	s := slices.Clone(seven)
	for range n {
		s = append(s, s[len(s)-7]^s[len(s)-4])
	}
	return s[7:]
}

func dataOnly(symbol []complex128) []complex128 {
	return slices.Concat(symbol[:5], symbol[6:19], symbol[20:32], symbol[33:46], symbol[47:])
}

func steadied(points []complex128) (data []complex128) {
	for n, flip := range bits.NRZ(sequence(digits("1111111"), len(points)/52)) {
		symbol := points[52*n:][:52]
		pilots := (symbol[5] + symbol[19] + symbol[32] - symbol[46]) * complex(-flip, 0)
		data = append(data, dsp.Scale(dataOnly(symbol), cmplx.Rect(1, -cmplx.Phase(pilots)))...)
	}
	return data
}

func places(width int) (to []int) {
	count, axis := 48*width, max(1, width/2)
	for k := range count {
		row, column := k/16, k%16
		i := column*count/16 + row
		to = append(to, i-i%axis+(i+count-column)%axis)
	}
	return to
}

func inOrder(sent []float64, width int) (ordered []float64) {
	for symbol := range slices.Chunk(sent, 48*width) {
		for _, place := range places(width) {
			ordered = append(ordered, symbol[place])
		}
	}
	return ordered
}

func headerOf(x []complex128) (r wifi.Rate, length int) {
	header := code.Decode(inOrder(dsp.Real(steadied(equalised(x, 1))), 1))
	for i, bit := range header[5:17] {
		length += int(bit) << i
	}
	return wifi.Rates()[slices.IndexFunc(wifi.Rates(), func(r wifi.Rate) bool { return bytes.Equal(digits(r.Code), header[:4]) })], length
}

func softBits(x []complex128, symbols int, points modem.Constellation, gains []complex128) []float64 {
	soft, width := points.Soft(steadied(equalised(x, 1+symbols))[48:]), points.BitsPerSymbol()
	strength := dsp.Abs(dataOnly(gains))
	for i := range soft {
		soft[i] *= strength[i/width%48] * strength[i/width%48]
	}
	return inOrder(soft, width)
}

func codedOf(x []complex128) (soft []float64, count int) {
	r, length := headerOf(x)
	count = 16 + 8*length + 6
	return softBits(x, (count-1)/(4*r.Mbps)+1, r.Points, gainsOf(x)), count
}

func descrambled(scrambled []byte) []byte {
	plain := make([]byte, 7)
	for i, bit := range sequence(scrambled[:7], len(scrambled)-7) {
		plain = append(plain, scrambled[7+i]^bit)
	}
	return plain
}

func frameOf(soft []float64, count int) []byte {
	frame := bits.Pack(descrambled(code.Decode(soft[:2*count]))[16:], bits.LowFirst)
	end := len(frame) - 4
	if crc32.ChecksumIEEE(frame[:end]) != binary.LittleEndian.Uint32(frame[end:]) {
		return nil
	}
	return frame[:end]
}

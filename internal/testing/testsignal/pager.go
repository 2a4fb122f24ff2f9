package testsignal

import (
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Page is a call to a pager. Function 0 sends its text as digits.
type Page struct {
	Address, Function int
	Text              string
}

// POCSAG returns the levels of one transmission, from ITU-R M.584. It shares no code with the receiver.
func POCSAG(pages ...Page) []float64 {
	const sync, idle, batch, field = 0x7cd215d8, 0x7a89c197, 16, 20
	number := func(n, width int) (unpacked []byte) {
		for bit := width - 1; bit >= 0; bit-- {
			unpacked = append(unpacked, byte(n>>bit&1))
		}
		return unpacked
	}
	sent, words := slices.Repeat([]byte{1, 0}, 288), 0
	send := func(word []byte) {
		if words%batch == 0 {
			sent = append(sent, number(sync, 32)...)
		}
		sent, words = append(sent, word...), words+1
	}
	checked := func(data ...[]byte) []byte {
		word := slices.Concat(data...)
		word = append(word, number(int(bits.CRC(word, 10, 0b11_0110_1001, 0)), 10)...)
		return append(word, byte(strings.Count(string(word), "\x01")%2))
	}
	for _, p := range pages {
		for words%batch/2 != p.Address%8 {
			send(number(idle, 32))
		}
		send(checked([]byte{0}, number(p.Address/8, 18), number(p.Function, 2)))
		var message []byte
		text := p.Text
		for p.Function == 0 && len(text)%5 != 0 {
			text += " "
		}
		for _, letter := range text {
			code := number(int(letter), 7)
			if p.Function == 0 {
				code = number(strings.IndexRune("0123456789.U -][", letter), 4)
			}
			slices.Reverse(code)
			message = append(message, code...)
		}
		for part := range slices.Chunk(message, field) {
			send(checked([]byte{1}, part, make([]byte, field-len(part))))
		}
	}
	for send(number(idle, 32)); words%batch != 0; {
		send(number(idle, 32))
	}
	return dsp.Scale(bits.NRZ(sent), -1)
}

// Detected returns levels as an FM detector gives them, through a Gaussian filter whose bandwidth is bt times the baud.
func Detected(levels []float64, samplesPerBit, bt float64) []float64 {
	const reach = 3 // bits
	audio, steepness := make([]float64, int(float64(len(levels))*samplesPerBit)), math.Pi*bt*math.Sqrt(2/math.Ln2)
	for n := range audio {
		t := float64(n) / samplesPerBit
		for k := max(0, int(t)-reach); k < min(len(levels), int(t)+reach); k++ {
			audio[n] += levels[k] * (math.Erf(steepness*(t-float64(k))) - math.Erf(steepness*(t-float64(k+1)))) / 2
		}
	}
	return audio
}

// Coupled returns audio through a capacitor that leaves a share of any level after each sample.
func Coupled(audio []float64, kept float64) []float64 {
	y := slices.Clone(audio)
	for n := 1; n < len(y); n++ {
		y[n] = kept * (y[n-1] + audio[n] - audio[n-1])
	}
	return y
}

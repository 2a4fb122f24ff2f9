package meaning

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

// This transmitter shares nothing with the reader. Its bits are strings of 0s and 1s.

type sender struct {
	*rand.Rand
	scheme     string
	modulation identify.Modulation
	points     []complex128 // as identify gives them
	table      []complex128 // the point for each value
	turns      int
	framing    string
}

var schemes = []string{"BPSK", "OOK", "4-FSK", "8-ASK", "QPSK", "8-PSK", "16-QAM", "NRZI", "DQPSK", "Manchester", "differential Manchester"}

func newSender(scheme string, seed uint64) *sender {
	s := &sender{Rand: rand.New(rand.NewPCG(seed, uint64(len(scheme)))), scheme: scheme, turns: 1, framing: "8H"}
	ring := func(m int, phase float64) {
		for n := range m {
			s.points = append(s.points, cmplx.Rect(1, phase+2*math.Pi*float64(n)/float64(m)))
		}
		s.turns = m
	}
	switch scheme {
	case "BPSK", "NRZI":
		s.modulation, s.points, s.turns = identify.BPSK, []complex128{1, -1}, 2
	case "OOK", "Manchester":
		s.modulation, s.points = identify.OOK, []complex128{0, 1}
	case "differential Manchester":
		s.modulation, s.points = identify.FSK, []complex128{-1, 1}
	case "4-FSK":
		s.modulation, s.points = identify.FSK, []complex128{-3, -1, 1, 3}
	case "8-ASK":
		s.modulation, s.points = identify.ASK, []complex128{1, 2, 3, 4, 5, 6, 7, 8}
	case "QPSK", "DQPSK":
		s.modulation = identify.QPSK
		ring(4, math.Pi/4)
	case "8-PSK":
		s.modulation = identify.PSK8
		ring(8, 0)
	case "16-QAM":
		s.modulation, s.points, s.turns = identify.QAM16, modem.QAM(16), 4
	}
	s.table = slices.Clone(s.points)
	switch len(s.points) {
	case 2, 4:
		s.Shuffle(len(s.table), func(i, j int) { s.table[i], s.table[j] = s.table[j], s.table[i] })
	case 8:
		order := [][]int{{0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 3, 2, 6, 7, 5, 4}, {4, 5, 7, 6, 2, 3, 1, 0}}[s.IntN(3)]
		for n, value := range order {
			s.table[value] = s.points[n]
		}
	case 16:
		axis := [][]float64{{-3, -1, 1, 3}, {-3, -1, 3, 1}, {1, 3, -1, -3}}[s.IntN(3)]
		interleaved, mirror := s.IntN(2) == 0, float64(1-2*s.IntN(2))
		for v := range s.table {
			i, q := v>>2, v&3
			if interleaved {
				i, q = v>>2&2|v>>1&1, v>>1&2|v&1
			}
			s.table[v] = complex(axis[i]/math.Sqrt(10), mirror*axis[q]/math.Sqrt(10))
		}
	}
	return s
}

func (s *sender) junk(n int) string {
	var b strings.Builder
	for range n {
		b.WriteByte("01"[s.IntN(2)])
	}
	return b.String()
}

// spell frames text as "8H", "8L", "7H", "7L", or a UART's "8N1", "8E1" or "7E1".
func (s *sender) spell(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		char := []byte(fmt.Sprintf("%0*b", int(s.framing[0]-'0'), c))
		if s.framing[1] != 'H' {
			slices.Reverse(char)
		}
		switch s.framing[1] {
		case 'N':
			b.WriteString("0" + string(char) + "1" + strings.Repeat("1", s.IntN(2)*s.IntN(6)))
		case 'E':
			fmt.Fprintf(&b, "0%s%d1", char, strings.Count(string(char), "1")%2)
		default:
			b.Write(char)
		}
	}
	return b.String()
}

func (s *sender) width() int { return int(math.Log2(float64(len(s.points)))) }

func (s *sender) symbols(digits string) (symbols []complex128) {
	last := s.points[s.IntN(len(s.points))]
	for chunk := range slices.Chunk([]byte(digits), s.width()) {
		value := 0
		for _, digit := range append(chunk, "000"...)[:s.width()] {
			value = 2*value + int(digit-'0')
		}
		switch point := s.table[value]; s.scheme {
		case "NRZI", "DQPSK":
			last *= point / s.points[0]
			symbols = append(symbols, last)
		case "Manchester":
			symbols = append(symbols, point, 1-point)
		case "differential Manchester":
			last *= point
			symbols = append(symbols, -last, last)
		default:
			symbols = append(symbols, point)
		}
	}
	return symbols
}

func (s *sender) turn(symbols []complex128) {
	turn := cmplx.Rect(1, 2*math.Pi*float64(s.IntN(s.turns))/float64(s.turns))
	for n := range symbols {
		symbols[n] *= turn
	}
}

// signal sends each burst at its own turn. noise is its deviation, where half the
// gap between neighbouring points is 1: 0.5 leaves 2.3% of binary symbols wrong.
func (s *sender) signal(noise float64, bursts ...string) received {
	gap := math.Inf(1)
	for _, p := range s.points[1:] {
		gap = min(gap, cmplx.Abs(p-s.points[0]))
	}
	signal := received{Modulation: s.modulation, Points: s.points}
	for _, burst := range bursts {
		symbols := s.symbols(burst)
		if s.modulation == identify.OOK { // silence cannot be told from no burst
			first := slices.Index(symbols, 1)
			for symbols = symbols[max(0, first):]; len(symbols) > 0 && symbols[len(symbols)-1] == 0; {
				symbols = symbols[:len(symbols)-1]
			}
		}
		s.turn(symbols)
		for n := range symbols {
			symbols[n] += complex(s.NormFloat64()*noise*gap/2, s.NormFloat64()*noise*gap/2)
		}
		signal.Symbols = append(signal.Symbols, symbols)
	}
	return signal
}

func (s *sender) pick(options ...string) string { return options[s.IntN(len(options))] }

func (s *sender) random(letters string, n int) string {
	text := make([]byte, n)
	for i := range text {
		text[i] = letters[s.IntN(len(letters))]
	}
	return string(text)
}

func (s *sender) flag() string {
	return s.pick("flag", "flag", "CTF", "esch", "UMASS", "404CTF", "grey") + "{" + s.pick(
		s.random("0123456789abcdef", 8+s.IntN(25)),
		s.random("abcdefghijklmnopqrstuvwxyz", 8+s.IntN(16)),
		s.random("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", 10+s.IntN(16)),
		s.pick("r4d10", "Sp3ctrum", "qu4dr4tur3")+"_"+s.pick("1s", "w4s", "g03s")+"_"+s.pick("fun", "w1ld!", "34sy_p34sy"),
		s.pick("purple", "twelve", "marble")+"_"+s.pick("otter", "anvil", "comet")+"_"+s.random("0123456789", 4)) + "}"
}

func (s *sender) prose() string {
	return s.pick("Meet me by the old lighthouse at seven.", "The cargo leaves Lisbon on Tuesday, weather permitting.",
		"Pack my box with five dozen liquor jugs", "Nobody_expects_the_second_harmonic", "ALL STATIONS STAND BY FOR ORDERS",
		"It was the best of times, it was the worst of times.", "Greetings from the far side of Jupiter!")
}

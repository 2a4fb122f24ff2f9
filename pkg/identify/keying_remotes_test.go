package identify

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// remoteCodes follow their makers' data sheets.
var remoteCodes = map[string]func(keyer) (lengths []float64, want string){
	"EV1527": func(k keyer) ([]float64, string) {
		digits := k.digits(24)
		return codedLengths(digits, []float64{3, 1}, []float64{1, 3}, []float64{1, 31}, nil, 5), digits
	},
	"CAME, whose rows are short": func(k keyer) ([]float64, string) {
		digits := k.digits(13)
		word := []float64{1}
		for _, digit := range digits[1:] { // each is a gap and then a pulse
			word = append(word, map[rune][]float64{'0': {1, 2}, '1': {2, 1}}[digit]...)
		}
		return slices.Repeat(append(word, 36), 6), digits
	},
	"KeeLoq": func(k keyer) ([]float64, string) {
		digits, preamble := k.digits(66), append(slices.Repeat([]float64{1}, 23), 10)
		word := codedLengths(digits, []float64{2, 1}, []float64{1, 2}, preamble, nil, 1)
		word[len(word)-1] += 39
		return slices.Repeat(word, 2), digits
	},
	"NEC, with the key held": func(k keyer) ([]float64, string) {
		digits := k.digits(32)
		return append(codedLengths(digits, []float64{1, 1}, []float64{1, 3}, []float64{16, 8}, []float64{1, 70}, 1),
			slices.Repeat([]float64{16, 4, 1, 171}, 8)...), digits
	},
	"Sony SIRC": func(k keyer) ([]float64, string) {
		digits := k.digits(20)
		word := codedLengths(digits, []float64{2, 1}, []float64{1, 1}, []float64{4, 1}, nil, 1)
		word[len(word)-1] = 25
		return slices.Repeat(word, 3), digits
	},
	"sync pulses, and rows that differ": func(k keyer) (lengths []float64, digits string) {
		for range 3 {
			digits = k.digits(56)
			lengths = append(lengths, codedLengths(digits, []float64{2, 1}, []float64{1, 2}, slices.Repeat([]float64{3}, 8), nil, 1)...)
		}
		return lengths, digits
	},
	"Manchester, after a long preamble": func(k keyer) ([]float64, string) {
		halves := halfBitsOf(strings.Repeat("1", 300) + k.digits(40) + "0")
		return heldLengths(halves), halves
	},
}

func TestKeyingOfRemotes(t *testing.T) {
	for _, channel := range []string{"clipped", "slow edges", "fading", "no carrier", "FSK"} {
		for code, message := range remoteCodes {
			for seed := range keyedSeeds {
				if channel == "FSK" && strings.HasPrefix(code, "NEC") { // nothing holds one tone for nine tenths of the time
					continue
				}
				name := fmt.Sprint(code, ", ", channel, ", seed ", seed)
				k := newKeyer(name, seed)
				k.unit /= 2
				keyedChannels[channel](&k)
				lengths, want := message(k)
				expectKeyed(t, name, k.send(lengths), want)
			}
		}
	}
}

func TestKeyingAmongAReceiversNoise(t *testing.T) {
	for seed := range 2 * keyedSeeds {
		k := newKeyer("chatter", seed)
		k.plain, k.noise, k.quiet = true, 0, 0
		chatter := func() []float64 {
			return list.Map(make([]int, 1000), func(int) float64 { return 0.1 + k.ExpFloat64()/2 })
		}
		press, want := remoteCodes["EV1527"](k)
		expectKeyed(t, "a remote's receiver", k.send(slices.Concat(chatter(), press, chatter(), press, chatter())), want)

		halves := halfBitsOf("1" + k.digits(60) + "0")
		word := append(heldLengths(strings.Trim(halves, "0")), 100)
		expectKeyed(t, "Manchester, with pauses", k.send(slices.Concat(chatter(), []float64{0.1, 30}, word, word, word, chatter())), halves)

		k.low, k.noise = -1, 0.2
		digits := k.digits(300)
		x := k.send(heldLengths(digits))
		loud := 2 * math.Sqrt(dsp.Power(x))
		hiss := list.Map(make([]int, 9000), func(int) complex128 { return complex(loud*k.NormFloat64(), 0) })
		signals := findKeying(newScene(t.Context(), slices.Concat(hiss, x, hiss), Known{}))
		if len(signals) == 0 || !strings.Contains(strings.Join(keyedRows(signals[0]), " "), digits[4:296]) {
			t.Errorf("an FM detector, seed %d: got %v", seed, list.Map(signals, keyedRows))
		}
	}
}

func TestKeyingThatIsTalkedOver(t *testing.T) {
	k := newKeyer("collision", 0)
	digits := k.digits(36)
	x := k.send(codedLengths(digits, []float64{1, 2}, []float64{1, 4}, nil, []float64{1, 8}, 8))
	k.unit, k.carrier, k.noise = 0.7*k.unit, k.carrier+0.003, 0
	other := k.send(heldLengths(k.digits(600)))
	peak := func(x []complex128) float64 { return slices.Max(dsp.Abs(x)) }
	copy(x[len(x)/2:], dsp.Add(x[len(x)/2:], dsp.Scale(other, complex(0.5*peak(x)/peak(other), 0))))
	expectKeyed(t, "collision", x, digits)
}

// A Commodore's byte is a long and a medium cycle, then eight bits from the lowest and odd parity, each two cycles.
func TestKeyingOfATape(t *testing.T) {
	const short, medium, long, text = 1, 1.38, 1.85, "10 PRINT \"HELLO FROM THE TAPE\""
	cycles := slices.Repeat([]float64{short}, 3000)
	var want []string
	for _, c := range []byte(text) {
		row := fmt.Sprintf("%08b", bits.Reverse8(c))
		want = append(want, row)
		cycles = append(cycles, codedLengths(fmt.Sprint(row, 1-bits.OnesCount8(c)%2), []float64{short, medium}, []float64{medium, short}, []float64{long, medium}, nil, 1)...)
	}
	var lengths []float64
	for _, half := range append(cycles, long, short) {
		lengths = append(lengths, half, half)
	}
	for _, unit := range []float64{8.3, 9.1, 18} {
		k := newKeyer("tape", 0)
		k.unit, k.plain, k.low, k.quiet = unit, true, -1, 0
		signals := findKeying(newScene(t.Context(), k.send(lengths), Known{}))
		if len(signals) == 0 || !slices.Equal(keyedRows(signals[0]), want) || !strings.Contains(signals[0].Findings[2].Evidence, "A third length") {
			t.Errorf("%g samples: got %.200v", unit, fmt.Sprint(list.Map(signals, keyedRows)))
		}
	}
}

func TestKeyingThroughACapacitor(t *testing.T) {
	for _, symbols := range []float64{3, 5, 12, 30} {
		for seed := range keyedSeeds {
			k := newKeyer("droop", seed)
			k.plain, k.low, k.quiet = true, -1, 0
			digits := k.digits(600)
			x, charge := k.send(heldLengths(digits)), complex128(0)
			for i := range x {
				x[i] -= charge
				charge += x[i] / complex(symbols*k.unit, 0)
			}
			signals := findKeying(newScene(t.Context(), x, Known{}))
			if len(signals) == 0 || !strings.Contains(keyedRows(signals[0])[0], digits[8:592]) {
				t.Errorf("a time constant of %g symbols, seed %d: got %.200s", symbols, seed, fmt.Sprint(list.Map(signals, func(s Signal) []Finding { return s.Findings })))
			}
		}
	}
}

func TestInfraredBeforeItsDetector(t *testing.T) {
	const cycles = 21 // of 38 kHz in NEC's unit, each lit for a third
	k := newKeyer("infrared", 0)
	k.unit, k.plain, k.noise = 13.16, true, 0.02
	digits := k.digits(32)
	var flashes []float64
	for i, length := range codedLengths(digits, []float64{1, 1}, []float64{1, 3}, []float64{16, 8}, []float64{1, 40}, 1) {
		if i%2 == 0 {
			flashes = append(flashes, slices.Repeat([]float64{1.0 / 3, 2.0 / 3}, cycles*int(length))...)
		} else {
			flashes[len(flashes)-1] += cycles * length
		}
	}
	expectKeyed(t, "NEC", k.send(flashes), digits)
}

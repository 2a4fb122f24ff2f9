package identify

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// plusMinus reads a pattern such as "++-".
func plusMinus(pattern string) (chips []float64) {
	for _, c := range pattern {
		chips = append(chips, float64(','-c))
	}
	return chips
}

// antipodal returns the bits of text as ±1, high bit first.
func antipodal(text string) []float64 { return bits.NRZ(bits.Unpack([]byte(text), bits.HighFirst)) }

func noisyChips(random *rand.Rand, bits, code []float64, sigma float64) (chips []complex128) {
	for _, bit := range bits {
		for _, chip := range code {
			chips = append(chips, complex(bit*chip+sigma*random.NormFloat64(), sigma*random.NormFloat64()))
		}
	}
	return chips
}

func chipSignal(bursts ...[]complex128) []Signal {
	return []Signal{{Modulation: BPSK, Points: modem.Constellation{-1, 1}, Symbols: bursts}}
}

// wrongBits counts the errors where want fits got best, either way up. A lost end is one.
func wrongBits(got []complex128, want []float64) int {
	fewest := len(want)
	for at := -1; at+len(want) <= len(got)+1; at++ {
		right, wrong := 0, 0
		for i, v := range padded(got, at, at+len(want)) {
			if real(v)*want[i] > 0 {
				right++
			} else if real(v) != 0 {
				wrong++
			}
		}
		fewest = min(fewest, len(want)-right, len(want)-wrong)
	}
	return fewest
}

func TestChipCodesAreFoundAtOneErrorInTenThousand(t *testing.T) {
	codes := [][]float64{plusMinus("+++-+"), plusMinus("+++--+-"), plusMinus("+++---+--+-"), plusMinus("+++++--++-+-+"), plusMinus("++++---+--++-+-")}
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{16, 20, 31, 32, 63, 100, 127} {
		code := make([]float64, n)
		for i := range code {
			code[i] = float64(2*random.IntN(2) - 1)
		}
		codes = append(codes, code)
	}
	for _, code := range codes {
		for trial := range 3 {
			bits := antipodal(strings.Repeat(fmt.Sprintf("flag{spread_%x_thin}", random.Uint32()), 1+trial*2))
			sigma := math.Sqrt(float64(len(code))) / 3.72 // Q(3.72) is 0.0001
			if trial == 2 {
				sigma = 0
			}
			quiet := func() []complex128 {
				return noisyChips(random, []float64{0}, make([]float64, random.IntN(60+trial%2*len(bits)*len(code))), sigma)
			}
			found := despread(chipSignal(slices.Concat(quiet(), noisyChips(random, bits, code, sigma), quiet())))
			if len(found) != 1 || len(found[0].Code.Chips) != len(code) {
				t.Errorf("%d chips, trial %d: the code was missed", len(code), trial)
			} else if got := found[0].Symbols[0]; wrongBits(got, bits) > 2 || len(got) > len(bits)+8 {
				t.Errorf("%d chips, trial %d: %d bits for %d, %d wrong", len(code), trial, len(got), len(bits), wrongBits(got, bits))
			}
		}
	}
}

func TestBareCarrierIsTrimmedFromEachBurst(t *testing.T) {
	random, code := rand.New(rand.NewPCG(3, 4)), plusMinus("-+-++--+--++++")
	bits := antipodal("\xfa\xaa\xaa\xaa\x12\x34twenty-five bytes\x01\x10")
	var bursts [][]complex128
	for b := range 6 {
		carrier := noisyChips(random, []float64{float64(b%3 - 1)}, slices.Repeat([]float64{1}, 130+b), 0.3)
		bursts = append(bursts, append(carrier, noisyChips(random, bits, code, 0.3)...))
	}
	found := despread(chipSignal(bursts...))
	if len(found) != 1 || len(found[0].Symbols) != len(bursts) {
		t.Fatalf("got %d signals, want one with every burst", len(found))
	}
	for b, got := range found[0].Symbols {
		if span := found[0].Code.Spans[b]; len(got) != 200 || wrongBits(got, bits) > 0 || span.Start != 130+b {
			t.Errorf("burst %d: %d bits from chip %d, %d wrong", b, len(got), span.Start, wrongBits(got, bits))
		}
	}
}

func TestChipCodeOnQPSK(t *testing.T) {
	random, code := rand.New(rand.NewPCG(5, 6)), plusMinus("+++---+--+-")
	inPhase, quadrature := antipodal("eleven chips to each of"), antipodal("these symbols, two rails")[:184]
	chips := noisyChips(random, inPhase, code, 0.4)
	for i, v := range noisyChips(random, quadrature, code, 0) {
		chips[i] = (chips[i] + 1i*v) / (1 + 1i)
	}
	found := despread([]Signal{{Modulation: QPSK, Points: modem.Constellation{1, 1i, -1, -1i}, Symbols: [][]complex128{chips}}})
	if len(found) != 1 || len(found[0].Symbols[0]) != len(inPhase) {
		t.Fatalf("got %d signals", len(found))
	}
	for i, got := range found[0].Symbols[0] {
		if want := complex(inPhase[i], quadrature[i]) / (1 + 1i); dsp.AbsSquared(got-want) > 0.25 {
			t.Fatalf("symbol %d is %.2f, want %.2f", i, got, want)
		}
	}
}

func TestOtherPatternsAreNotChipCodes(t *testing.T) {
	random, plain := rand.New(rand.NewPCG(7, 8)), []float64{1}
	text := antipodal(strings.Repeat("flag{no_code_in_these_bits} ", 12))
	for name, c := range map[string]struct{ bits, code []float64 }{
		"text":            {text, plain},
		"digits":          {antipodal(strings.Repeat("0110100010111010010001", 9)), plain},
		"Manchester":      {text, plusMinus("+-")},
		"slow Manchester": {text, plusMinus("++++----")},
		"repetition":      {text, plusMinus("+++++++")},
		"a carrier":       {text, plusMinus("++--++--++--++--")},
		"a preamble":      {antipodal(strings.Repeat("\xaa", 60) + "short"), plain},
		"a short message": {antipodal(strings.Repeat("hello", 80)), plain},
		"mostly zeros":    {antipodal(strings.Repeat("\x00\x00\x00\x00\x00\x01\xff\xff\x00", 30)), plain},
		"noise":           {make([]float64, 20000), plain},
		"a few chips":     {text[:3], plain},
	} {
		for _, sigma := range []float64{0, 0.27, 0.6, 1.5} {
			if found := despread(chipSignal(noisyChips(random, c.bits, c.code, sigma))); len(found) > 0 {
				t.Errorf("%s with noise of %g: %v", name, sigma, found[0].Findings)
			}
		}
	}
}

// despread returns those of the signals that have a code.
func despread(signals []Signal) (found []Signal) {
	for _, s := range signals {
		if s, ok := despreadSignal(s); ok {
			found = append(found, s)
		}
	}
	return found
}

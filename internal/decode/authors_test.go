package decode

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// These captures are made as a challenge's author would make them, with no code from pkg/modem.

// groups cuts a text into numbers of so many bits, high bit first.
func groups(text string, width int) (values []int) {
	for at := 0; at < 8*len(text); at += width {
		value := 0
		for bit := at; bit < at+width; bit++ {
			if value *= 2; bit < 8*len(text) {
				value += int(text[bit/8] >> (7 - bit%8) & 1)
			}
		}
		values = append(values, value)
	}
	return values
}

// keyed gives each value length samples. Sample n is the i-th of its symbol.
func keyed(values []int, length int, sample func(value, i, n int) complex128) (x []complex128) {
	for _, value := range values {
		for i := range length {
			x = append(x, sample(value, i, len(x)))
		}
	}
	return x
}

func carrier(level, freq float64, n int) complex128 {
	return cmplx.Rect(level, 2*math.Pi*freq*float64(n))
}

func onOff(values []int, length int) []complex128 {
	return keyed(values, length, func(v, _, n int) complex128 { return carrier(float64(v), 0.1, n) })
}

func noisy(x []complex128, size float64) []complex128 {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range x {
		x[n] += complex(size*random.NormFloat64(), size*random.NormFloat64())
	}
	return x
}

// spelt replaces each value with its chips.
func spelt(values []int, chips ...[]int) (all []int) {
	for _, v := range values {
		all = append(all, chips[v]...)
	}
	return all
}

// inBins is the sum of a tone for each point, k times step cycles in size samples from first.
func inBins(points []complex128, size, first, step int) []complex128 {
	x := make([]complex128, size)
	for n := range x {
		for k, point := range points {
			x[n] += point * carrier(1, float64(first+k*step)/float64(size), n)
		}
	}
	return x
}

func ofdm(points []complex128, carriers, size, prefix int) (x []complex128) {
	for row := range slices.Chunk(points, carriers) {
		symbol := inBins(row, size, 0, 1)
		x = slices.Concat(x, symbol[size-prefix:], symbol)
	}
	return x
}

func decoded(t *testing.T, x []complex128) Result {
	t.Helper()
	r, err := Samples(t.Context(), x, identify.Known{}, "")
	if sound(t, t.Name(), r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCapturesAsAuthorsMakeThem(t *testing.T) {
	const (
		flag   = "CTF{993a3889af6ba98af1e1222406fba5f4}"
		leet   = "flag{noi53_sh1ft_f0ur13r_c4rri3r_3a5y}"
		echo   = "flag{l15t3n_hidden_h1dden}"
		prose  = "Meet me at the old bridge at midnight."
		letter = "Well done, agent! The flag is uiuctf{th3_n0153_f0urier}. Good luck with the rest."
	)
	inHex := hex.EncodeToString([]byte("flag{hidden_antenna_fourier_noise}"))
	tones := func(width, length, sounding int, spacing float64) []complex128 {
		return keyed(groups(flag, width), length, func(v, i, n int) complex128 {
			if i >= sounding {
				return 0
			}
			return carrier(1, 0.1+spacing*float64(v), n)
		})
	}
	qpsk := func(text string) []complex128 {
		return keyed(groups(text, 2), 1, func(v, _, _ int) complex128 { return complex(float64(v/2*2-1), float64(v%2*2-1)) })
	}
	codes := keyed(groups(flag, 8), 1, func(v, _, _ int) complex128 { return complex(float64(v), 0) })
	var changes []int // differential Manchester
	level := 0
	for _, bit := range groups(prose, 1) {
		level ^= 1 - bit
		changes, level = append(changes, level, 1-level), 1-level
	}
	for name, c := range map[string]struct {
		text string
		x    []complex128
	}{
		"return to zero":          {leet, onOff(spelt(groups(leet, 1), []int{0, 0}, []int{1, 0}), 20)},
		"differential Manchester": {prose, onOff(changes, 20)},
		"text in hex":             {inHex, onOff(groups(inHex, 1), 10)},
		"a word that comes twice": {echo, onOff(groups(echo, 1), 10)},
		"four sharp levels":       {flag, keyed(groups(flag, 2), 200, func(v, _, n int) complex128 { return carrier(float64(v+1), 0.05, n) })},
		"four far tones":          {flag, tones(2, 400, 400, 0.0625)},
		"eight tones":             {flag, noisy(tones(3, 100, 100, 0.02), 0.1)},
		"beeps":                   {flag, tones(1, 300, 200, 0.1)},
		"BPSK after a bare carrier": {leet, noisy(keyed(append(make([]int, 400), groups(leet+leet+leet, 1)...), 8,
			func(v, _, n int) complex128 { return carrier(float64(2*v-1), 0.125, n) }), 0.05)},
		"16-QAM with no silence": {leet, noisy(keyed(groups(leet, 4), 20, func(v, _, _ int) complex128 { return complex(float64(v/4*2-3), float64(v%4*2-3)) }), 0.2)},
		"OFDM that ends early":   {letter, ofdm(qpsk(letter), 64, 64, 16)},
		"a forward FFT":          {flag, inBins(codes, len(flag), 0, -1)},
		"a shifted FFT":          {flag, inBins(codes, len(flag), -len(flag)/2, 1)},
	} {
		t.Run(name, func(t *testing.T) {
			if r := decoded(t, c.x); r.Text() != c.text {
				t.Errorf("got %q\n%v", r.Text(), r.Findings)
			}
		})
	}
}

func TestARemoteWithAFixedPeriodGivesItsBits(t *testing.T) {
	row := slices.Concat(spelt(groups("\x5c\x93\xe1", 1), []int{1, 1, 1, 0}, []int{1, 0, 0, 0}), make([]int, 31))
	if r := decoded(t, noisy(onOff(slices.Repeat(row, 4), 30), 0.05)); !slices.Contains(r.Bits(), "010111001001001111100001") {
		t.Errorf("got %v", r.Bits())
	}
}

func TestPulsesInSlotsAreNotMorse(t *testing.T) {
	slots := spelt(groups("picoCTF{h1dd3n_4ir_m4st3r_d1f5106a}", 2), []int{1, 0, 0, 0}, []int{0, 1, 0, 0}, []int{0, 0, 1, 0}, []int{0, 0, 0, 1})
	if r := decoded(t, noisy(onOff(slots, 20), 0.05)); r.HasMessage() {
		t.Errorf("got %q", r.Text())
	}
}

func TestClicksAreNotSymbols(t *testing.T) {
	x, random := noisy(make([]complex128, 60_000), 0.003), rand.New(rand.NewPCG(3, 4))
	for range 20 {
		x[random.IntN(len(x))] = 1
	}
	if r := decoded(t, dsp.Complex(dsp.Real(x))); r.HasSymbols() {
		t.Errorf("got %s", describe(r.Claim))
	}
}

func TestTextWithinTextIsShown(t *testing.T) {
	const flag = "flag{one_more_layer}"
	numbers := func(format string) string {
		var text strings.Builder
		for _, c := range flag {
			fmt.Fprintf(&text, format, c)
		}
		return text.String()
	}
	for text, want := range map[string]string{
		numbers("%d"): "decimal", numbers("%d "): "decimal", numbers("%03d"): "decimal", numbers("%02X"): "hex", numbers("%08b "): "binary",
		base64.StdEncoding.EncodeToString([]byte(flag)): "base 64", "MZWGCZ33N5XGKX3NN5ZGKX3MMF4WK4T5": "base 32",
	} {
		if got := encodings(text); len(got) != 1 || got[0].Value != fmt.Sprintf("%s for %q", want, flag) {
			t.Errorf("%s: got %v", text, got)
		}
	}
	for _, text := range []string{"", flag, "4155550123", "THE FLAG IS SEAGULL", "5d41402abc4b2a76b9719d911017c592"} {
		if got := encodings(text); got != nil {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

package identify

import (
	"bytes"
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestSubcarriersAreFound(t *testing.T) {
	pilots := []int{-21, -7, 7, 21}
	for name, c := range map[string]toneSum{
		"like Wi-Fi":       {size: 64, prefix: 16, symbols: 20, carriers: eitherSide(26, pilots...), pilots: pilots, scheme: QPSK, offset: 0.1234, echo: 0.2, training: true, quiet: 300},
		"beside DC":        {size: 350, symbols: 30, carriers: list.Range(0, 8), scheme: QAM16, offset: -0.1717, quiet: 900},
		"the smallest FFT": {size: 8, prefix: 2, symbols: 60, carriers: eitherSide(3), scheme: BPSK, offset: 0.05},
		"every bin":        {size: 32, symbols: 20, carriers: list.Range(-16, 32), scheme: QPSK},
		"real":             {size: 100, prefix: 12, symbols: 25, carriers: eitherSide(8), scheme: PSK8, offset: 0.1888, real: true, quiet: 200},
		"on and off":       {size: 128, symbols: 40, carriers: list.Range(1, 8), scheme: OOK, clean: true},
	} {
		if rival, found := c.try(t, rand.New(rand.NewPCG(1, 1))); rival != 0 {
			t.Errorf("%s: the points came from rival %d: %s", name, rival, found)
		}
	}
}

func TestSubcarriersAreAlsoGivenInBinOrder(t *testing.T) {
	c := toneSum{size: 32, prefix: 8, symbols: 20, carriers: []int{1, 2, 3, 4, 5, 6, -6, -5, -4, -3, -2, -1}, scheme: QPSK, offset: 0.07}
	if rival, found := c.try(t, rand.New(rand.NewPCG(2, 2))); rival < 1 {
		t.Errorf("the points came from rival %d: %s", rival, found)
	}
}

func TestEachOFDMBurstHasItsOwnTiming(t *testing.T) {
	c := toneSum{size: 64, prefix: 8, symbols: 14, carriers: eitherSide(12), scheme: QPSK, offset: -0.11, clean: true}
	burst, sent := c.send(rand.New(rand.NewPCG(3, 3)))
	x := slices.Concat(make([]complex128, 700), burst, make([]complex128, 1001), dsp.Scale(burst, cmplx.Rect(0.8, 2)), make([]complex128, 500))
	signals := findSubcarriers(newScene(t.Context(), x, Known{SamplesPerSymbol: 72}))
	if len(signals) == 0 || len(signals[0].Symbols) != 2 {
		t.Fatalf("got %d signals, want one with two bursts", len(signals))
	}
	for i, start := range []int{700, 1701 + len(burst)} {
		one := signals[0]
		one.Symbols = one.Symbols[i:]
		if b := one.Receiver.(*Subcarriers).Bursts[i]; b.Start != start || b.Count != len(sent) || wrongPoints(one, sent) > 0 {
			t.Errorf("burst %d: %d points from sample %d, %d wrong", i, b.Count, b.Start, wrongPoints(one, sent))
		}
	}
	ended, stop := context.WithCancel(t.Context())
	stop()
	for name, s := range map[string]*scene{
		"another modulation": newScene(t.Context(), x, Known{Modulation: QPSK}),
		"another length":     newScene(t.Context(), x, Known{SamplesPerSymbol: 50}),
		"no time":            newScene(ended, x, Known{}),
	} {
		if len(findSubcarriers(s)) > 0 {
			t.Errorf("OFDM was found, given %s", name)
		}
	}
}

func TestShortNoiseIsNotOFDM(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for n := 8; n < 400; n += 1 + n/5 {
		x := noisyChips(random, make([]float64, n), []float64{1}, 1)
		if len(findSubcarriers(newScene(t.Context(), x, Known{})))+len(findSubcarriers(newScene(t.Context(), dsp.Real(x), Known{}))) > 0 {
			t.Errorf("%d samples of noise gave a signal", n)
		}
	}
}

func originalSubcarriers(t *testing.T, name string) Signal {
	signals := findSubcarriers(originalScene(t, name))
	if len(signals) == 0 {
		t.Fatal("no OFDM was found")
	}
	return signals[0]
}

func TestOriginalOFDMGivesItsPicture(t *testing.T) {
	want, err := os.ReadFile(testkit.Original(t, "ofdm/flag.png"))
	if err != nil {
		t.Fatal(err)
	}
	symbols := originalSubcarriers(t, "ofdm/flag.iq").Symbols[0]
	for _, turn := range []complex128{1, 1i, -1, -1i} {
		got := make([]byte, (len(symbols)+1)/2)
		for i, v := range dsp.Scale(symbols, turn*complex(math.Sqrt(10), 0)) {
			got[i/2] = got[i/2]<<4 | byte(4*math.Round((real(v)+3)/2)+math.Round((3-imag(v))/2))
		}
		if bytes.Equal(got, want) {
			return
		}
	}
	t.Errorf("no rotation of the %d points gives the %d bytes", len(symbols), len(want))
}

func TestTwoFarTonesAreNoSubcarriers(t *testing.T) {
	for _, c := range []struct {
		carriers []int
		sparse   bool
	}{{[]int{5}, true}, {[]int{-415, 415}, true}, {[]int{-21, -7, 7, 21}, false}, {[]int{3, 4}, false}} {
		if got := (cellFit{carriers: c.carriers}).isSparse(); got != c.sparse {
			t.Errorf("%v: got %v", c.carriers, got)
		}
	}
}

package decode

import (
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestARoundedSymbolRateIsMadeExact(t *testing.T) {
	for seed, kind := range testsignal.Kinds {
		s := testsignal.Random(kind, 6, uint64(seed))
		plain, err := decodeSignal(t.Context(), s, identify.Known{})
		if err != nil || !plain.HasSymbols() {
			t.Fatal(s, err)
		}
		if plain.Modulation == string(identify.OFDM) {
			continue
		}
		for _, off := range []float64{0.99, 1.012} {
			r, err := decodeSignal(t.Context(), s, identify.Known{SamplesPerSymbol: off * plain.SamplesPerSymbol})
			if sound(t, s, r); err != nil || !strings.Contains(r.Text(), s.Flag) {
				t.Errorf("%v, with its rate times %g: got %q, %v", s, off, r.Text(), err)
			}
		}
	}
}

func TestAdviceSuspectsWhatWasGiven(t *testing.T) {
	for want, known := range map[bool]identify.Known{true: {Modulation: identify.FSK}, false: {Rate: 48000}} {
		if tip := (Result{Known: known}).Advice().Try[0].Text; strings.Contains(tip, "that you gave") != want {
			t.Errorf("%+v: %s", known, tip)
		}
	}
}

func TestAdviceAsksFirstForWhatIsMissing(t *testing.T) {
	var r Result
	r.Band.Bandwidth = 0.1
	if tip := r.Advice().Try[0].Text; !strings.Contains(tip, "--rate") {
		t.Errorf("with no rate: %s", tip)
	}
}

package chain_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

func TestEqualiseOpensAClosedEyeOrSaysWhyNot(t *testing.T) {
	r, sent := rand.New(rand.NewPCG(1, 2)), make([]complex128, 300)
	for k := range sent {
		sent[k] = modem.QAM(4)[r.IntN(4)]
	}
	x := channel.NewEcho(6, 0.5+0.5i).Process(nil, modem.Shape(sent, dsp.RootRaisedCosine(0.35, 4, 6), 4))
	in, good := chain.FromSamples(x, 0), chain.Equalise{Period: 4, Reach: 20, Bursts: []track.Burst{{End: len(x)}}}
	out, err := good.Run(t.Context(), in)
	if err != nil || len(out.Points) != 4 {
		t.Fatalf("got %d points: %v", len(out.Points), err)
	}
	middle := out.Symbols[0][20:280]
	if miss := dsp.Power(dsp.Subtract(middle, out.Points.Map(out.Points.Demap(middle)))); miss > 0.01 {
		t.Errorf("an echo with half the power leaves an error of %.3f", miss)
	}
	for i, edit := range []func(e *chain.Equalise){
		func(e *chain.Equalise) { e.Period = math.NaN() },
		func(e *chain.Equalise) { e.Period = 4.3 },
		func(e *chain.Equalise) { e.Period = 1000 },
		func(e *chain.Equalise) { e.Freq = 1200 },
		func(e *chain.Equalise) { e.Reach = -1 },
		func(e *chain.Equalise) { e.Bursts = []track.Burst{{End: 1}} },
		func(e *chain.Equalise) { e.Bursts = []track.Burst{{End: 1 << 20}} },
		func(e *chain.Equalise) { e.Points = modem.Constellation{0, 0} },
		func(e *chain.Equalise) { e.Points = modem.Constellation{complex(math.NaN(), 0), 1} },
		func(e *chain.Equalise) { e.Points = modem.Constellation{-1, 0, 1} },
	} {
		bad := good
		edit(&bad)
		if _, err := bad.Run(t.Context(), in); err == nil {
			t.Errorf("edit %d gives no error", i)
		}
	}
}

package bpsk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"

	"github.com/iqbook/iqbook/pkg/protocol/internal/bpsk"
)

func TestTheTrellisFollowsAJumpAndThePhaseFollowsIt(t *testing.T) {
	sent := dsp.Complex(bits.NRZ(testkit.Bits(1000, 1)))
	x := channel.AddNoise(modem.Shape(sent, []float64{1, 1, 1, 1}, 4)[:4000], 20, 1)
	x = slices.Concat(dsp.Mix(nil, x[:2000], 0.05), dsp.Mix(nil, x[2000:], -0.021))
	tuned, offsets := bpsk.FrequencyTrellis{Reach: 0.35, Memory: 10, StepCost: 0.5, JumpCost: 5}.Follow(x)
	testkit.Near(t, "offsets", []float64{offsets[100], offsets[1900], offsets[2100], offsets[3900]}, []float64{0.05, 0.05, -0.021, -0.021}, 0.05/10/4)

	upright, trust := track.ViterbiViterbi(slices.Concat(tuned, dsp.Scale(testkit.Noise(1000, 2), math.Sqrt2/2)), 100)
	got := dsp.Every(upright[2200:3800], 4, 1)
	testkit.Near(t, "symbols", got, dsp.Scale(sent[550:950], complex(math.Copysign(1, real(got[0]*sent[550])), 0)), 0.35)
	testkit.Near(t, "trust in BPSK, and in noise", []float64{dsp.Mean(trust[2200:3800]), dsp.Mean(trust[4200:])}, []float64{1, 0}, 0.05)
}

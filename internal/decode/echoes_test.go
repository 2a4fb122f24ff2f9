package decode

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

var echoTrials = flag.Int("echoes", 0, "how many random channels to try the equaliser on, for each modulation and length")

const (
	echoFlag  = "flag{heard_through_the_echo}"
	echoProse = "The valley repeats each word that I say, a little later and a little softer, and so a listener on the far side hears " +
		"every symbol mixed with those that went before it. Nobody sent a training sequence. Still, the points are few, and a filter " +
		"which brings the samples back to them must have undone whatever the hills did on the way over, or very nearly so. "
)

var echoPoints = map[identify.Modulation]modem.Constellation{
	identify.BPSK: modem.PSK(2, 0), identify.QPSK: modem.PSK(4, math.Pi/4), identify.PSK8: modem.PSK(8, 0), identify.QAM16: modem.QAM(16)}

// echoed sends text through a narrow filter for every fourth seed, and otherwise past an echo of 0.5 to 0.7, up to four symbols late.
func echoed(points modem.Constellation, text string, seed uint64) (x, symbols []complex128, scene string) {
	r := rand.New(rand.NewPCG(seed, 18))
	period, rolloff := 4+r.IntN(9), []float64{0.25, 0.35, 0.5, 0}[r.IntN(4)]
	unpacked := bits.Unpack([]byte(text+"  "), bits.HighFirst)
	symbols = points.Map(unpacked[:len(unpacked)-len(unpacked)%points.BitsPerSymbol()])
	pulse := dsp.Boxcar(period)
	if rolloff > 0 {
		pulse = dsp.RootRaisedCosine(rolloff, float64(period), 6)
	}
	x = modem.Shape(symbols, pulse, period)
	quiet := make([]complex128, len(x)/8+100)
	delay, gain := period/2+r.IntN(7*period/2+1), cmplx.Rect(0.5+0.2*r.Float64(), 2*math.Pi*r.Float64())
	if x = slices.Concat(quiet, x, quiet); seed%4 == 3 {
		x, delay, gain = dsp.FilterIIR(x, dsp.Butterworth(3, 0.33/float64(period))), 0, 0
	} else {
		x = channel.NewEcho(delay, gain).Process(nil, x)
	}
	esN0 := 15 + 3*float64(points.BitsPerSymbol())
	x = channel.AddNoise(dsp.Mix(nil, x, 0.4*r.Float64()-0.2), esN0-dsp.DB(float64(period)), seed)
	return x, symbols, fmt.Sprintf("seed %d: %d samples a symbol, roll-off %g, an echo of %.2f after %d", seed, period, rolloff, gain, delay)
}

func equalised(t *testing.T, x []complex128) []chain.Offer {
	return echoes{}.Propose(t.Context(), &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, 0)}})
}

func TestAMessageBehindEchoesIsRead(t *testing.T) {
	for seed, m := range []identify.Modulation{identify.BPSK, identify.PSK8, identify.QAM16, identify.QPSK} {
		x, _, scene := echoed(echoPoints[m], echoProse+echoFlag+" That is all.", uint64(seed))
		r, err := Samples(t.Context(), x, identify.Known{}, "")
		if sound(t, scene, r); err != nil || !strings.Contains(r.Text(), "very nearly so. "+echoFlag) || r.Modulation != string(m) {
			t.Errorf("%s, %s: got %q in %s: %v", m, scene, r.Text(), r.Modulation, err)
		}
	}
}

func TestTheEqualiserMakesNoSymbolsOfOtherThings(t *testing.T) {
	const n = 20000
	others := [][]complex128{
		dsp.Filter(testkit.Noise(n, 1), dsp.LowPass(101, 0.05)),
		channel.AddNoise(dsp.Add(dsp.Add(dsp.Tone(n, 0.01, 0), dsp.Tone(n, 0.03, 1)), dsp.Add(dsp.Tone(n, 0.05, 2), dsp.Tone(n, 0.07, 0))), 25, 1),
	}
	for seed := range uint64(12 + *echoTrials) {
		others = append(others, testsignal.Blank(seed).Complex())
	}
	for seed := range uint64(3) {
		others = append(others, testsignal.Random("FSK", 6, seed).Complex())
	}
	for i, x := range others {
		if offers := equalised(t, x); len(offers) > 0 {
			t.Errorf("signal %d is taken for %+v", i, offers[0].Claim)
		}
	}
}

// The symbols are right if their correlation with those sent leaves no room for more than a few errors.
func TestTheEqualisersShareOfRandomChannels(t *testing.T) {
	if *echoTrials == 0 {
		t.Skip("give -echoes 20")
	}
	const leastLikeness = 0.985
	for _, m := range []identify.Modulation{identify.BPSK, identify.QPSK, identify.PSK8, identify.QAM16} {
		for _, text := range []string{echoProse[:60] + echoFlag, echoProse + echoFlag, strings.Repeat(echoFlag, 20)} {
			t.Run(fmt.Sprintf("%s,%d", m, len(text)), func(t *testing.T) {
				right, wrong := 0, 0
				for seed := range uint64(*echoTrials) {
					x, sent, scene := echoed(echoPoints[m], text, seed)
					offers, likeness := equalised(t, x), 0.0
					for _, o := range offers {
						got := o.Data.Points.Map(o.Data.Points.Demap(slices.Concat(o.Data.Symbols...)))
						likeness = max(likeness, slices.Max(dsp.Abs(dsp.Correlate(slices.Concat(sent[:8], got, sent[:8], sent), sent)[:len(got)/2]))/dsp.Power(sent)/float64(len(sent)))
					}
					switch {
					case likeness > leastLikeness:
						right++
					case len(offers) > 0:
						wrong++
						t.Logf("  %s: %+v with a likeness of %.2f", scene, offers[0].Steps, likeness)
					}
				}
				t.Logf("%d right and %d wrong, of %d", right, wrong, *echoTrials)
			})
		}
	}
}

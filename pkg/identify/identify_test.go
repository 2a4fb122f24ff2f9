package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
)

// sent is a capture, and the truth about it.
type sent struct {
	x               []complex128
	modulation      Modulation
	period, carrier float64
	bursts          [][]complex128 // the symbols of each
	known           Known
}

func randomSymbols(points modem.Constellation, count int, seed uint64) []complex128 {
	return points.Map(testkit.Bits(count*points.BitsPerSymbol(), seed))
}

// pulsed sends random symbols on a carrier, with no noise.
func pulsed(m Modulation, points modem.Constellation, count int, pulse []float64, period int, carrier float64) sent {
	symbols := randomSymbols(points, count, uint64(count+period))
	x := dsp.Scale(dsp.Mix(nil, modem.Shape(symbols, pulse, period), carrier), cmplx.Rect(1, 1))
	return sent{x: x, modulation: m, period: float64(period), carrier: carrier, bursts: [][]complex128{symbols}}
}

func keyedTones(points modem.Constellation, count int, period, spacing, carrier float64) sent {
	symbols := randomSymbols(points, count, 5)
	x := modem.FSK{SamplesPerSymbol: period, Deviation: spacing / 2 / period}.Modulate(dsp.Real(symbols))
	return sent{x: dsp.Mix(x, x, carrier), modulation: FSK, period: period, carrier: carrier, bursts: [][]complex128{symbols}}
}

func (s sent) through(change func(x []complex128) []complex128) sent {
	s.x = change(s.x)
	return s
}

func (s sent) noisy(esN0 float64) sent {
	s.x = channel.AddNoise(s.x, esN0-dsp.DB(s.period), 1)
	return s
}

func (s sent) given(known Known) sent {
	s.known = known
	return s
}

// thrice repeats the burst after gaps, each time with another phase and timing.
func (s sent) thrice() sent {
	gap := make([]complex128, int(100*s.period)+3)
	s.x = slices.Concat(gap, s.x, gap, dsp.Scale(s.x, cmplx.Rect(0.7, 2)), gap, gap, dsp.Scale(s.x, cmplx.Rect(1, -0.5)), gap)
	s.bursts = slices.Repeat(s.bursts, 3)
	return s
}

// wrongSymbols counts the errors where want best fits into got, after the best complex gain.
func wrongSymbols(points modem.Constellation, got, want []complex128) int {
	got, want = measure.Shifted(got, -dsp.Mean(points)), measure.Shifted(want, -dsp.Mean(slices.Compact(slices.SortedFunc(slices.Values(want), byPlace))))
	points = measure.Shifted(points, -dsp.Mean(points))
	if len(got) < len(want) || len(got) > len(want)+3*PulseReach {
		return len(want)
	}
	fits := dsp.Correlate(got, want)
	at := floats.MaxIdx(dsp.Abs(fits))
	gain, wrong := fits[at]/complex(dsp.Power(want)*float64(len(want)), 0), 0
	for k, v := range want {
		if points.Nearest(got[at+k]) != points.Nearest(v*gain) {
			wrong++
		}
	}
	return wrong
}

func byPlace(a, b complex128) int {
	return slices.Compare([]float64{real(a), imag(a)}, []float64{real(b), imag(b)})
}

func TestSignalsWithRealWorldFaults(t *testing.T) {
	qpsk, qam, bpsk := modem.PSK(4, math.Pi/4), modem.QAM(16), modem.Constellation{-1, 1}
	box := func(n int) []float64 { return slices.Repeat([]float64{1}, n) }
	root := dsp.RootRaisedCosine(0.35, 8, 8)
	plus := func(other func(n int) []complex128) func([]complex128) []complex128 {
		return func(x []complex128) []complex128 { return dsp.Add(x, other(len(x))) }
	}
	offset := plus(func(n int) []complex128 { return slices.Repeat([]complex128{0.5 - 0.3i}, n) })
	neighbour := plus(func(int) []complex128 { return dsp.Scale(pulsed(BPSK, bpsk, 900, root, 8, -0.25).x, 4) })
	carrier := 0.1
	for name, s := range map[string]sent{
		"no noise, two samples a symbol": pulsed(QPSK, qpsk, 200, box(2), 2, 0),
		"no noise, 16-QAM":               pulsed(QAM16, qam, 200, box(10), 10, 0.2),
		"one sample a symbol":            pulsed(QAM16, qam, 400, box(1), 1, 0).noisy(22),
		"a short burst":                  pulsed(QPSK, qpsk, 48, box(20), 20, -0.1).noisy(18),
		"5,000 samples a symbol":         pulsed(BPSK, bpsk, 100, box(5000), 5000, 0.013).noisy(12),
		"a whole raised cosine":          pulsed(QAM16, qam, 600, dsp.Convolve(root, root), 8, 0.05).noisy(26),
		"eight levels":                   pulsed(ASK, modem.Constellation{1, 2, 3, 4, 5, 6, 7, 8}, 500, box(12), 12, 0.15).noisy(32),
		"levels on both sides of zero":   pulsed(ASK, modem.Constellation{-3, -1, 1, 3}, 500, root, 8, -0.15).noisy(22),
		"a sweep":                        pulsed(PSK8, modem.PSK(8, 0), 4000, root, 8, 0.1).through(func(x []complex128) []complex128 { return channel.NewOffset(0, 1e-8, 0).Process(x, x) }).noisy(22),
		"a slow clock":                   pulsed(QAM16, qam, 20000, root, 8, 0.01).through(func(x []complex128) []complex128 { return channel.NewClock(-200).Process(x, x) }).noisy(24),
		"a DC offset":                    pulsed(QPSK, qpsk, 600, root, 8, 0.02).through(offset).noisy(20),
		"a tone beside it":               pulsed(QPSK, qpsk, 600, root, 8, 0.1).through(plus(func(n int) []complex128 { return dsp.Tone(n, -0.3, 0) })).noisy(20),
		"two faint tones beside it":      pulsed(QPSK, qpsk, 300, root, 8, -0.1).thrice().through(plus(func(n int) []complex128 { return dsp.Scale(dsp.Add(dsp.Tone(n, 0.21, 0), dsp.Tone(n, 0.4, 1)), 0.3) })).noisy(20),
		"a loud neighbour, and a hint":   pulsed(QPSK, qpsk, 600, root, 8, 0.1).noisy(20).through(neighbour).given(Known{Carrier: &carrier}),
		"bursts of QPSK":                 pulsed(QPSK, qpsk, 150, root, 8, 0.1).thrice().noisy(18),
		"bursts of 16-QAM":               pulsed(QAM16, qam, 150, box(8), 8, 0.1).thrice().through(offset).noisy(32),
		"bursts of FSK":                  keyedTones(bpsk, 150, 9.3, 0.7, 0.1).thrice().noisy(16),
		"four tones":                     keyedTones(modem.Constellation{-3, -1, 1, 3}, 300, 25.5, 1, -0.1).noisy(16),
		"tones far apart":                keyedTones(bpsk, 200, 400, 20, 0.1).noisy(15),
		"all given":                      pulsed(PSK8, modem.PSK(8, 0), 300, root, 8, 0.1).noisy(20).given(Known{Modulation: PSK8, SamplesPerSymbol: 8, Carrier: &carrier}),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			report, err := Analyse(t.Context(), s.x, s.known)
			if err != nil || len(report.Signals) == 0 || report.Findings[len(report.Findings)-1].What == "fault" {
				t.Fatalf("got %+v, %v", report.Findings, err)
			}
			got := report.Signals[0]
			if got.Modulation != s.modulation || math.Abs(got.SamplesPerSymbol/s.period-1) > 0.005 || math.Abs(got.Carrier-s.carrier)*s.period > 0.1 || len(got.Symbols) != len(s.bursts) {
				t.Fatalf("got %d bursts of %+v %+v", len(got.Symbols), report.Findings, got.Findings)
			}
			for i, want := range s.bursts {
				if wrong := wrongSymbols(got.Points, got.Symbols[i], want); wrong > len(want)/500 {
					t.Errorf("burst %d: %d of %d symbols are wrong, among %d: %+v", i, wrong, len(want), len(got.Symbols[i]), got.Findings)
				}
			}
		})
	}
}

// jopohl/urh#1202: heavily oversampled FSK was called OOK.
func TestHeavilyOversampledFSKIsNotOOK(t *testing.T) {
	report, err := Analyse(t.Context(), keyedTones(modem.Constellation{-1, 1}, 80, 3000, 6, 0).noisy(30).x, Known{})
	if err != nil || len(report.Signals) == 0 || report.Signals[0].Modulation != FSK {
		t.Errorf("got %+v, %v", report.Findings, err)
	}
}

// jopohl/urh#1117: at 2 samples a symbol, a crop decoded differently from the whole.
func TestACropAtTwoSamplesASymbolReadsAsTheWholeDoes(t *testing.T) {
	s := pulsed(BPSK, modem.Constellation{-1, 1}, 600, []float64{1, 1}, 2, 0.03).noisy(20)
	for _, from := range []int{0, 200, 201} {
		report, err := Analyse(t.Context(), s.x[from:], Known{})
		if err != nil || len(report.Signals) == 0 || wrongSymbols(report.Signals[0].Points, report.Signals[0].Symbols[0], s.bursts[0][(from+1)/2:]) > 0 {
			t.Errorf("from sample %d: got %+v, %v", from, report.Findings, err)
		}
	}
}

func TestTheAnswerIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	x := pulsed(QPSK, modem.PSK(4, 0), 200, dsp.Boxcar(6), 6, 0.1).noisy(14).x
	var symbols [2][]complex128
	for i, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		report, err := Analyse(t.Context(), x, Known{})
		if err != nil {
			t.Fatal(err)
		}
		symbols[i] = report.Signals[0].Symbols[0]
	}
	testkit.Near(t, "symbols", symbols[0], symbols[1], 0)
}

// After a matched filter, with no fault but white noise, the MER is Es/N0.
func TestTheStatedMERIsEsN0(t *testing.T) {
	root := dsp.RootRaisedCosine(0.35, 8, 8)
	for _, c := range []struct {
		modulation Modulation
		points     modem.Constellation
		esN0       float64
	}{{BPSK, modem.Constellation{-1, 1}, 6}, {QPSK, modem.PSK(4, math.Pi/4), 14}, {QAM16, modem.QAM(16), 22}} {
		report, err := Analyse(t.Context(), pulsed(c.modulation, c.points, 2000, root, 8, 0.1).noisy(c.esN0).x, Known{})
		if err != nil || len(report.Signals) == 0 {
			t.Fatalf("%s: no signal: %v", c.modulation, err)
		}
		said, want := fmt.Sprint(report.Signals[0].Findings), fmt.Sprintf(" %g dB above their errors (the MER)", c.esN0)
		if !strings.Contains(said, want) {
			t.Errorf("%s: %q is not in %s", c.modulation, want, said)
		}
	}
}

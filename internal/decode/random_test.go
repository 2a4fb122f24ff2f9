package decode

import (
	"bytes"
	"context"
	"flag"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/chain"

	"github.com/iqbook/iqbook/internal/base/parallel"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/identify"
)

func init() { debug.SetGCPercent(1000) } // as the command does

func decodeSignal(ctx context.Context, s testsignal.Signal, known identify.Known) (Result, error) {
	if s.IQ != nil {
		return Samples(ctx, s.IQ, known, "")
	}
	return Samples(ctx, s.Real, known, "")
}

// sound fails the test if a search broke down.
func sound(t *testing.T, input any, results ...Result) {
	t.Helper()
	for _, r := range results {
		for _, f := range r.Findings {
			if f.What == "fault" {
				t.Errorf("%v: %+v", input, f)
			}
		}
	}
}

// stepsAgree fails the test unless a chain's steps, run afresh as a notebook runs them, give what the search gave.
func stepsAgree(t *testing.T, input any, c *chain.Chain) {
	t.Helper()
	var steps []chain.Step
	for _, link := range c.Links() {
		steps = append(steps, link.Steps...)
	}
	got, err := chain.Run(t.Context(), c.Links()[0].Data, steps...)
	if err != nil || !bytes.Equal(got.Message, c.Data.Message) || !slices.EqualFunc(got.Bits, c.Data.Bits, bytes.Equal) {
		t.Errorf("%v: the search gave %q, and its steps give %q or other bits: %v", input, c.Data.Message, got.Message, err)
	}
}

// each decodes count signals on every core.
func each(t *testing.T, count int, signal func(n int) testsignal.Signal, judge func(n int, s testsignal.Signal, r Result)) {
	t.Helper()
	type trial struct {
		testsignal.Signal
		Result
	}
	err := parallel.InOrder(t.Context(), count, func() func(int) (trial, error) {
		return func(n int) (trial, error) {
			s := signal(n)
			r, err := decodeSignal(t.Context(), s, identify.Known{})
			if sound(t, s, r); err == nil {
				stepsAgree(t, s, r.Chain)
			}
			return trial{s, r}, err
		}
	}, func(n int, done trial) { judge(n, done.Signal, done.Result) })
	if err != nil {
		t.Fatal(err)
	}
}

// tally counts what became of some signals. A wrong one gave a text without the flag.
type tally struct{ right, wrong, all int }

func tryRandom(t *testing.T, first, count int, margin float64) (byKind map[string]tally, total tally) {
	byKind = map[string]tally{}
	each(t, count, func(n int) testsignal.Signal {
		return testsignal.Random(testsignal.Kinds[(first+n)%len(testsignal.Kinds)], margin, uint64(first+n))
	}, func(n int, s testsignal.Signal, r Result) {
		kind := byKind[s.Kind]
		for _, count := range []*tally{&kind, &total} {
			if count.all++; strings.Contains(r.Text(), s.Flag) {
				count.right++
			} else if r.Text() != "" {
				count.wrong++
			}
		}
		if byKind[s.Kind] = kind; !strings.Contains(r.Text(), s.Flag) {
			got := "nothing"
			if r.HasSymbols() {
				got = describe(r.Claim)
			}
			t.Logf("seed %d: %v\n\tsent %s, and got %.70q from %s", first+n, s, s.Flag, r.Text(), got)
		}
	})
	return byKind, total
}

func TestOneClearSignalOfEachKind(t *testing.T) {
	if _, total := tryRandom(t, 0, len(testsignal.Kinds), 6); total.right < total.all {
		t.Errorf("%+v", total)
	}
}

var timedEvery = flag.Int("timed-every", 3, "one blank in so many is also tried with a rate stated")

var blankRates = []float64{8e3, 48e3, 250e3, 2e6, 22050, 1e6, 20e6}

func tryBlanks(t *testing.T, count int) {
	each(t, count, func(n int) testsignal.Signal { return testsignal.Blank(uint64(n)) }, func(n int, s testsignal.Signal, r Result) {
		rate := blankRates[n%len(blankRates)]
		timed, err := r, error(nil)
		if n%*timedEvery == 0 {
			timed, err = decodeSignal(t.Context(), s, identify.Known{Rate: rate})
		}
		if sound(t, s, timed); err != nil || r.Advice() == nil || timed.Advice() == nil {
			t.Errorf("seed %d, %s: no advice: %v", n, s.Kind, err)
		}
		for _, got := range slices.Concat(r.Signals, timed.Signals) {
			if got.HasSymbols() || got.HasMessage() || got.Checked || got.Protocol != "" || got.LooksLike != nil {
				t.Errorf("seed %d, %s, at no rate or %g: got %q from %+v, like %v", n, s.Kind, rate, got.Text(), got.Claim, got.LooksLike)
			}
		}
	})
}

func TestOneBlankOfEachKind(t *testing.T) { tryBlanks(t, 10) }

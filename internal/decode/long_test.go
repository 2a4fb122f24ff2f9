package decode

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

func TestAMessageLongerThanThePartIsReadWhole(t *testing.T) {
	const text, length = "the quick brown fox jumps", 12_000
	x := keyed(groups(text, 1), length, func(v, _, n int) complex128 { return carrier(0.9*float64(v), 0.3, n) })
	r := decodePath(t, saveIQ(t, x, "slow.cs8"))
	if r.Text() != text || r.Part != (Part{End: len(x)}) || isDoubted(r.Signal) || math.Abs(r.SamplesPerSymbol/length-1) > 0.01 || math.Abs(r.Carrier-0.3) > 1e-4 {
		t.Errorf("got %s from %+v, and %v", summary(r), r.Part, r.Findings)
	}
}

func isDoubted(s Signal) bool {
	return slices.ContainsFunc(s.Findings, func(f chain.Finding) bool { return strings.Contains(f.Value, "cut short") })
}

func TestAWideSignalThatOutlastsThePartIsDoubted(t *testing.T) {
	s := Signal{Part: Part{End: 1000}, Claim: chain.Claim{SamplesPerSymbol: 2, Copies: 1}, Band: identify.Report{Bursts: []track.Burst{{Start: 100, End: 990}}}}
	for text, want := range map[string]bool{"the quick bro": true, "flag{whole} and": false} {
		data := chain.FromSamples(testkit.Noise(1000, 1), 0)
		data.Kind, data.Message = chain.KindMessage, []byte(text)
		s.Chain = &chain.Chain{Offer: chain.Offer{Data: data}}
		if got, err := (longCapture{whole: Part{End: 2000}}).follow(t.Context(), s); err != nil || isDoubted(got) != want {
			t.Errorf("%q: got %v, %v", text, got.Findings, err)
		}
	}
}

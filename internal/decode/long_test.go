package decode

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/chain"
)

func TestAMessageLongerThanThePartIsReadWholeOrDoubted(t *testing.T) {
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

func TestEveryKeyOfALongRecordingIsRead(t *testing.T) {
	r := decodePath(t, testkit.Playable(t, "air/rgbctf2020-hallo/hmm.mp3"))
	if r.Text() != "7774222228333#99933338#386333#866666337777#" || len(r.Signals) != 1 {
		t.Errorf("got %s", summary(r))
	}
}

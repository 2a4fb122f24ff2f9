//go:build full

package decode

import (
	"flag"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testsignal"
)

const usualSignals = 300

var (
	margin    = flag.Float64("margin", 0, "decibels of noise to take from the random signals")
	firstSeed = flag.Int("first", 0, "the seed of the first random signal")
	signals   = flag.Int("signals", usualSignals, "how many random signals")
)

// floors are how many flags each kind of signal must give, with the default flags. Never lower one.
var floors = map[string]int{"OOK": 34, "4-ASK": 34, "FSK": 34, "BPSK": 33, "QPSK": 32, "8-PSK": 30, "16-QAM": 32, "OFDM": 32, "chip code": 33}

func TestRandomSignalsGiveTheirFlags(t *testing.T) {
	byKind, total := tryRandom(t, *firstSeed, *signals, *margin)
	pinned := *firstSeed == 0 && *signals == usualSignals && *margin == 0
	for _, kind := range testsignal.Kinds {
		t.Logf("%-10s %+v", kind, byKind[kind])
		if floor, ok := floors[kind]; pinned && (!ok || byKind[kind].right < floor) {
			t.Errorf("%s gave %d flags, and its floor is %d", kind, byKind[kind].right, floor)
		}
	}
	if t.Logf("in all     %+v", total); 10*total.right < 9*total.all {
		t.Error("want at least 90% of the flags")
	}
}

func TestAHundredCapturesOfNoiseTonesAndSweepsGiveNothing(t *testing.T) { tryBlanks(t, 100) }

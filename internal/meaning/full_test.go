//go:build full

package meaning

import (
	goflag "flag"
	"testing"
)

var rounds = goflag.Int("rounds", 5, "random inputs of each kind and scheme")

func TestManyLayouts(t *testing.T) { testLayouts(t, *rounds, 0) }

func TestFalseAlarmRate(t *testing.T) {
	alarms, total := falseAlarms(t, 3**rounds)
	if t.Logf("%d false alarms in %d", alarms, total); 1000*alarms > total {
		t.Error("that is more than one in a thousand")
	}
}

package plain_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/iqbook/iqbook/internal/base/plain"
)

func TestOnlyTheHugeAndTheTinyHaveExponents(t *testing.T) {
	for v, want := range map[float64]string{
		100: "100", 99.7: "100", -1234: "-1234", 2.4e6: "2400000", 1.26: "1.3", 0.0123: "0.012", 0: "0", 3e-9: "3e-09", 3e20: "3e+20", math.Inf(1): "+Inf",
	} {
		if got := fmt.Sprintf("%.2g", plain.Number(v)); got != want {
			t.Errorf("%v: got %s, want %s", v, got, want)
		}
	}
}

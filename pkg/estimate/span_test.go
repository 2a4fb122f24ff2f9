package estimate

import (
	"math"
	"testing"

	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestActiveSpanBridgesAShortGapAndLeavesOutAFarClick(t *testing.T) {
	x := make([]complex128, 3000)
	copy(x[1000:], dsp.Tone(400, 0.1, 0))
	copy(x[1500:], dsp.Tone(500, 0.1, 0))
	x = channel.AddNoise(x, 10, 1)
	x[200], x[300], x[2500] = 4, complex(math.NaN(), 0), complex(math.Inf(1), 0)
	if start, end := ActiveSpan(x, 64, 1.0/3); start != 1000 || end != 2000 {
		t.Errorf("complex: %d to %d, want 1000 to 2000", start, end)
	}
	// The last samples of this cosine are 0.81 and more of its height, as are the first.
	if start, end := ActiveSpan(dsp.Real(x[:1992]), 64, 1.0/3); start != 1000 || end != 1992 {
		t.Errorf("real: %d to %d, want 1000 to 1992", start, end)
	}
}

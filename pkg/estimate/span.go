package estimate

import (
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// ActiveSpan is an energy detector for one transmission: x[start:end] leaves
// out the quiet before and after it. Quiet is power under a share, between 0
// and 1, of the most that any window of samples averages; a third suits most signals.
//
// The span is the run with the greatest total of power less that threshold. So its edges are
// not blurred by the window, and it bridges a gap if what lies beyond outweighs
// the gap. Silence gives 0, 0; noise alone gives nearly all of x.
func ActiveSpan[T dsp.Sample](x []T, window int, share float64) (start, end int) {
	guard.Require(window > 0 && share > 0 && share < 1, "estimate: an active span needs a positive window, and a share between 0 and 1")
	scores, window := powers(x), min(window, len(x))
	var sum, loudest float64
	for n, p := range scores {
		if sum += p; n >= window {
			sum -= scores[n-window]
		}
		loudest = max(loudest, sum)
	}
	for n := range scores {
		scores[n] -= share * loudest / float64(window)
	}
	start, end, _ = list.BestRun(scores, 1)
	return start, end
}

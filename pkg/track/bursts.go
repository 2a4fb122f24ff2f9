package track

// Burst is a stretch of signal, x[Start:End], between silences.
type Burst struct{ Start, End int }

// Bursts finds where the power of x, averaged over window samples, is above
// threshold. A dip shorter than the window does not end a burst, and what is
// shorter than the window is not one. The edges are truest with a threshold
// halfway between the power of the silence and that of the bursts.
func Bursts(x []complex128, window int, threshold float64) []Burst {
	if window < 1 || !(threshold > 0) {
		panic("track: finding bursts needs a positive window and threshold")
	}
	powerAt := func(n int) float64 {
		if n < 0 || n >= len(x) {
			return 0
		}
		return squaredAbs(x[n])
	}
	var loud []Burst
	sum := 0.0
	for n := -window / 2; n < len(x); n++ {
		sum += powerAt(n+window/2) - powerAt(n+window/2-window)
		if n < 0 || sum <= threshold*float64(window) {
			continue
		}
		if len(loud) == 0 || n-loud[len(loud)-1].End >= window {
			loud = append(loud, Burst{Start: n})
		}
		loud[len(loud)-1].End = n + 1
	}
	bursts := loud[:0]
	for _, b := range loud {
		if b.End-b.Start >= window {
			bursts = append(bursts, b)
		}
	}
	return bursts
}

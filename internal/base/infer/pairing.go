package infer

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

const lags = 8

// moments holds sums of x[i]·x[i+lag], for even i and for odd i.
type moments struct {
	sums  [2][lags]float64
	pairs float64
}

// add takes in x, less the mean of each lane.
func (m *moments) add(x []float64) {
	means := laneMeans(x)
	for i := 0; i+lags < len(x); i += 2 {
		for lane := range 2 {
			for lag := range lags {
				m.sums[lane][lag] += (x[i+lane] - means[lane]) * (x[i+lane+lag] - means[(lane+lag)%2])
			}
		}
		m.pairs++
	}
}

// at returns a correlation, from about -1 to 1; it is NaN if there is no signal.
func (m *moments) at(lane, lag int) float64 {
	return 2 * m.sums[lane][lag] / (m.sums[0][0] + m.sums[1][0])
}

// compare returns how strongly the lanes are tied to each other, and how much
// it matters which lane one starts from.
func (m *moments) compare() (tied, unlike float64) {
	for lag := range lags {
		unlike += square(m.at(0, lag) - m.at(1, lag))
		if lag%2 == 1 {
			tied += square(m.at(0, lag) + m.at(1, lag))
		}
	}
	return tied, unlike
}

func laneMeans(x []float64) (means [2]float64) {
	pairs := len(x) / 2
	for i, v := range x[:2*pairs] {
		means[i%2] += v / float64(pairs)
	}
	return means
}

func square(v float64) float64 { return v * v }

// LooksReal reports whether the numbers, read as t, are plainly one real signal:
// each follows from its neighbours, in the same way at even and at odd places.
// White noise shows nothing either way.
func (e Excerpt) LooksReal(t datatype.Type) bool {
	var all moments
	var steps, jumps [2]float64 // sizes and their squares, from even places and from odd ones
	var offset, tiedLocally, unlikeLocally float64
	for _, x := range e.values(t) {
		var piece moments
		piece.add(x)
		all.add(x)
		power := piece.sums[0][0] + piece.sums[1][0]
		if power == 0 {
			continue
		}
		tied, unlike := piece.compare()
		tiedLocally += power * tied
		unlikeLocally += power * (unlike - 8*lags/piece.pairs) // less what chance gives
		means := laneMeans(x)
		offset += piece.pairs * square(means[0]-means[1])
		for i := range (len(x) - 1) &^ 1 {
			steps[i%2] += math.Abs(x[i+1] - x[i])
			jumps[i%2] += square(x[i+1] - x[i])
		}
	}
	tied, unlike := all.compare()
	// Slow I and Q that happen to be alike betray themselves in two ways: I is
	// more like the next I than like Q, or the two change only between samples.
	slow := all.at(0, lags-2) > 0.7*all.at(0, 1) && all.at(0, 1) > 0
	interleaved := all.at(0, 2) > math.Abs(all.at(0, 1))+0.05 || steps[1] > 2*steps[0] || slow && jumps[1] > 1.5*jumps[0]
	return tied > 150/all.pairs && unlike < tied/10 && unlikeLocally < tiedLocally/10 &&
		offset < (all.sums[0][0]+all.sums[1][0])/20 && !interleaved
}

// Twins reports whether two channels of t hold the same signal.
func (e Excerpt) Twins(t datatype.Type) bool {
	var sum, difference float64
	for _, x := range e.values(t) {
		for i := 0; i+1 < len(x); i += 2 {
			sum += square(x[i] + x[i+1])
			difference += square(x[i] - x[i+1])
		}
	}
	return difference < sum/1000
}

// Quadrature reports whether two channels of t are plainly I and Q: equally
// strong, unrelated at any one moment, and turning one way more than the other.
func (e Excerpt) Quadrature(t datatype.Type) bool {
	var all moments
	var turning, swaying float64
	for _, x := range e.values(t) {
		var piece moments
		piece.add(x)
		all.add(x)
		for lag := 1; lag+2 < lags; lag += 2 {
			// I against a later Q, and Q against an I that is as much later.
			iq, qi := piece.sums[0][lag+2], piece.sums[1][lag]
			turning += square(iq - qi)
			swaying += square(iq + qi)
		}
	}
	return all.pairs >= 200 && turning > 10*swaying &&
		math.Abs(all.at(0, 0)-all.at(1, 0)) < 0.2 && math.Abs(all.at(0, 1)) < 0.1
}

// LooksIQ reports whether the numbers, read as t, are plainly I and Q, and not one real signal.
// White noise shows nothing either way.
func (e Excerpt) LooksIQ(t datatype.Type) bool {
	const (
		deviations = 6 // of a correlation, which chance does not reach
		dominates  = 3 // times the size of another
		leastPairs = 200
	)
	var all moments
	for _, x := range e.values(t) {
		all.add(x)
	}
	if all.pairs < leastPairs {
		return false
	}
	chance := deviations / math.Sqrt(all.pairs)
	// Off centre, Q foretells the next I and says nothing of its own. A real signal has no such odd and even.
	offCentre := math.Abs(all.at(1, 1)) > chance+dominates*math.Abs(all.at(0, 1)) && e.Quadrature(t)
	// On centre, each number follows the last but one, and not the last. A real signal would need a mirror
	// image of itself at half the rate.
	both := func(lag int) float64 { return (all.at(0, lag) + all.at(1, lag)) / 2 }
	tied := 0.0
	for lag := 1; lag < lags; lag += 2 {
		tied = max(tied, math.Abs(both(lag)))
	}
	const closely = 0.5 // a looser tie that then reverses is also that of two real tones, either side of a quarter of the rate
	return offCentre || both(2) > max(chance, dominates*tied) && (both(2) > closely || both(2*2) > -chance)
}

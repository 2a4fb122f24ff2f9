package lesson

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// ExpectedErrors adds up each symbol's chance of belonging to a point other than the nearest, in Gaussian noise.
func ExpectedErrors(points modem.Constellation, symbols []complex128) (errors float64) {
	onLine := !slices.ContainsFunc(points, func(p complex128) bool { return imag(p) != 0 })
	distance := func(v, point complex128) float64 {
		d := v - point
		if onLine {
			return real(d) * real(d)
		}
		return dsp.AbsSquared(d)
	}
	noise := 0.0 // twice the variance along one axis
	for _, v := range symbols {
		noise += distance(v, points[points.Nearest(v)]) / float64(len(symbols))
	}
	if onLine {
		noise *= 2
	}
	if !(noise > 0) {
		return 0
	}
	for _, v := range symbols {
		nearest, odds := distance(v, points[points.Nearest(v)]), 0.0
		for _, point := range points {
			odds += math.Exp((nearest - distance(v, point)) / noise)
		}
		errors += 1 - 1/odds
	}
	return errors
}

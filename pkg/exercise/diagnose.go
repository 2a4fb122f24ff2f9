package exercise

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// commonPattern names a fault that any exercise can have, if every trial shows it.
func commonPattern(got, want []values, tolerance float64) string {
	if extra := len(got[0].list) - len(want[0].list); extra != 0 {
		for trial := range got {
			if len(got[trial].list)-len(want[trial].list) != extra || extra*extra != 1 {
				return ""
			}
		}
		which := map[int]string{1: "many", -1: "few"}[extra]
		return "You always return one value too " + which + ". Check where your loop starts and stops."
	}
	allGot, allWant := joined(got), joined(want)
	if len(allGot.list) != len(allWant.list) {
		return ""
	}
	matches := func(list []complex128) bool { return allGot.near(values{list: list}, tolerance) }
	gain := cmplxs.Dot(allWant.list, allGot.list) / cmplxs.Dot(allWant.list, allWant.list)
	switch {
	case dsp.Power(allGot.list) == 0:
		return "Every value that you return is zero. Do you store what you compute? Is an integer division rounding it away?"
	case matches(dsp.Scale(allWant.list, -1)):
		return "Every value has the wrong sign."
	case matches(dsp.Conj(allWant.list)):
		return "I is right, but Q has the wrong sign: your result turns the wrong way."
	case math.Abs(imag(gain)) < 1e-9 && math.Abs(real(gain)-1) > 1e-3 && matches(dsp.Scale(allWant.list, gain)):
		return fmt.Sprintf("The shape is right, but every value is %.3g times what it should be. Check your scaling.", plain.Number(real(gain)))
	}
	return ""
}

// difference completes a sentence with the first way in which got is not want.
func difference(got, want values, tolerance float64) string {
	if len(got.list) != len(want.list) {
		return fmt.Sprintf("you return %d values, and there should be %d.", len(got.list), len(want.list))
	}
	i := got.firstDifference(want, tolerance)
	const hair = 1e-3 // closer than any wrong formula comes, and further than float64 rounds
	digits, advice := 6, ""
	if cmplx.Abs(got.list[i]-want.list[i]) < hair*cmplx.Abs(want.list[i]) {
		digits, advice = 10, " That is very close. Look for a constant typed with few digits, a small number added for safety, float32, or one value too many or too few in a sum."
	}
	sentence := fmt.Sprintf("your value at index %d is %s, and should be %s.%s", i, got.format(i, digits), want.format(i, digits), advice)
	if got.scalar {
		sentence = fmt.Sprintf("you return %s, and should return %s.%s", got.format(i, digits), want.format(i, digits), advice)
	}
	if cmplx.IsNaN(got.list[i]) || cmplx.IsInf(got.list[i]) {
		sentence += " Look for a division by zero."
	}
	return sentence
}

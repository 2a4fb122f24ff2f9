// Package plain prints numbers as people write them.
package plain

import (
	"fmt"
	"math"
	"strconv"
)

// Number prints with %g or %.3g as a float64 does, but as 1230 where that gives 1.23e+03.
type Number float64

// tooLong is the size from which an exponent is easier to read than the zeros.
const tooLong = 1e12

// Format implements [fmt.Formatter].
func (n Number) Format(w fmt.State, verb rune) {
	text := fmt.Sprintf(fmt.FormatString(w, verb), float64(n))
	if rounded, err := strconv.ParseFloat(text, 64); err == nil && verb == 'g' && math.Abs(rounded) >= 1 && math.Abs(rounded) < tooLong {
		text = strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	_, _ = fmt.Fprint(w, text) // to the caller's buffer
}

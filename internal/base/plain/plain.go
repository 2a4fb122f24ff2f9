// Package plain prints numbers as people write them.
package plain

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Number prints with %g or %.3g as a float64 does, but as 1234 where that gives 1.23e+03.
type Number float64

// tooLong is the size from which an exponent is easier to read than the zeros.
const tooLong = 1e12

// Format implements [fmt.Formatter].
func (n Number) Format(w fmt.State, verb rune) {
	text := fmt.Sprintf(fmt.FormatString(w, verb), float64(n))
	if verb == 'g' && strings.Contains(text, "e+") && math.Abs(float64(n)) < tooLong {
		text = strconv.FormatFloat(float64(n), 'f', 0, 64)
	}
	_, _ = fmt.Fprint(w, text) // to the caller's buffer
}

package cli

import (
	"errors"
	"math"
	"strconv"
)

// rateFlag is --rate, in samples a second; 0 until it is given.
type rateFlag float64

func (r *rateFlag) String() string { return strconv.FormatFloat(float64(*r), 'f', -1, 64) }
func (r *rateFlag) Type() string   { return "RATE" }

// Set reads 48000, 48k, 2.4M or 2.4e6.
func (r *rateFlag) Set(text string) error {
	// An exponent in place of the prefix keeps 2.048M exact, as multiplying might not.
	exponents := map[string]string{"k": "e3", "K": "e3", "M": "e6", "G": "e9"}
	last := max(0, len(text)-1)
	if exponent, ok := exponents[text[last:]]; ok {
		text = text[:last] + exponent
	}
	rate, err := strconv.ParseFloat(text, 64)
	if err != nil || !(rate > 0) || math.IsInf(rate, 0) {
		return errors.New("give a positive number of samples a second, such as 48000, 48k, 2.4M or 2.4e6")
	}
	*r = rateFlag(rate)
	return nil
}

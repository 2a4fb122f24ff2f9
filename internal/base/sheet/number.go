package sheet

import (
	"errors"
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"unicode"
)

var (
	errNoNumber  = errors.New("is not a number; mend it, or delete its row")
	errAmbiguous = errors.New("is ambiguous: its comma or point may mark decimals or thousands; save the numbers without thousands separators, and with a decimal point and commas between them")
)

// mostDigits is the length of the largest uint64. More digits alone are a string of bits.
const mostDigits = 20

// notation reads numbers, and learns the decimal mark from the first that shows it.
type notation struct {
	mark     byte // '.', ',' or 0 while unknown
	european bool // a point cannot be presumed to mark decimals
}

func (n *notation) number(cell string) (float64, error) {
	if n.mark != 0 {
		return marked(cell, n.mark)
	}
	point, pointErr := marked(cell, '.')
	comma, commaErr := marked(cell, ',')
	switch byPoint, byComma := pointErr == nil, commaErr == nil; {
	case !byPoint && !byComma:
		return 0, errNoNumber
	case !byPoint:
		n.mark = ','
		return comma, nil
	case !byComma:
		n.mark = '.'
	case point != comma && (n.european || strings.Contains(cell, ",")):
		return 0, errAmbiguous
	}
	return point, nil
}

// marked reads a finite number whose decimal mark is known.
func marked(cell string, mark byte) (float64, error) {
	plain, digits := true, 0
	for _, b := range []byte(cell) {
		if isDigit(b) {
			digits++
		} else if b != mark && b != '-' && b != '+' && b != 'e' && b != 'E' {
			plain = false
		}
	}
	if digits == 0 || digits == len(cell) && digits > mostDigits {
		return 0, errNoNumber
	}
	if !plain {
		cell = ungrouped(strings.ReplaceAll(cell, "−", "-"), mark)
	}
	v, err := strconv.ParseFloat(strings.Replace(cell, string(mark), ".", 1), 64)
	if err != nil {
		return 0, errNoNumber
	}
	return v, nil
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// ungrouped takes out the separators of thousands. It returns "" if anything else is amiss.
func ungrouped(cell string, mark byte) string {
	const group = 3
	body := strings.TrimLeft(cell, "+-")
	whole, _, _ := strings.Cut(body, string(mark))
	var digits []rune
	run, grouped := 0, false
	for _, r := range whole {
		switch {
		case !strings.ContainsRune(".,'’", r) && !unicode.Is(unicode.Zs, r):
			digits = append(digits, r)
			run++
		case run == 0 || run > group || grouped && run != group || digits[0] == '0':
			return ""
		default:
			run, grouped = 0, true
		}
	}
	text := cell[:len(cell)-len(body)] + string(digits) + body[len(whole):]
	if grouped && run != group || strings.Trim(text, "0123456789+-eE"+string(mark)) != "" {
		return ""
	}
	return text
}

func isComplex(cell string) bool {
	cell = strings.TrimSuffix(cell, ")")
	return strings.HasSuffix(cell, "j") || strings.HasSuffix(cell, "i")
}

// complexNumber also reads NumPy's "(1+2j)" and MATLAB's "1 + 2i".
func (n *notation) complexNumber(cell string) (complex128, error) {
	if !isComplex(cell) {
		v, err := n.number(cell)
		return complex(v, 0), err
	}
	if n.mark != '.' {
		cell = strings.ReplaceAll(cell, ",", ".")
	}
	z, err := strconv.ParseComplex(strings.ReplaceAll(strings.ReplaceAll(cell, " ", ""), "j", "i"), 128)
	if err != nil || cmplx.IsNaN(z) || cmplx.IsInf(z) {
		return 0, errNoNumber
	}
	return z, nil
}

// isNumber reports whether cell is a number in any notation.
func isNumber(cell string) bool {
	_, err := new(notation).complexNumber(cell)
	return !errors.Is(err, errNoNumber)
}

// precision is the most that a column has shown, since a writer may drop zeros from the end.
type precision struct{ decimals, figures int }

// quantum returns the worth of the last digit that the writer would have kept of cell.
func (p *precision) quantum(cell string, mark byte) float64 {
	exponent := 0
	if e := strings.IndexAny(cell, "eE"); e >= 0 {
		exponent, _ = strconv.Atoi(cell[e+1:])
		cell = cell[:e]
	}
	decimals, figures, past := -exponent, 0, false
	for _, b := range []byte(cell) {
		if !isDigit(b) {
			past = past || b == mark || b == '.' && mark == 0
			continue
		}
		if figures > 0 || b != '0' {
			figures++
		}
		if past {
			decimals++
		}
	}
	if figures == 0 {
		return math.Pow10(-max(p.decimals, decimals))
	}
	p.decimals, p.figures = max(p.decimals, decimals), max(p.figures, figures)
	return math.Pow10(-min(p.decimals, decimals+p.figures-figures))
}

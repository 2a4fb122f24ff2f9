package bits

import "math"

// PulseCode is pulse-width (PWM) or pulse-position (PPM) modulation, which carries
// each bit in a length of time. The conventions are rtl_433's.
// In a pulse-width code, a short pulse is 1 and a long one 0. In a
// pulse-distance code, a short gap is 0 and a long one 1.
type PulseCode struct {
	Distance    bool    // the gaps carry the bits
	Short, Long float64 // the two lengths that carry them
	// Between is the longest that the other runs usually are: the gaps of a
	// pulse-width code, or the pulses of a pulse-distance one.
	Between float64
	// Pairs says that each bit is two unlike lengths, as on a Commodore tape: the
	// second gives its value. They are counted back from the end of a row.
	Pairs bool
	// Spare says that a row of whole bytes and one bit more ends in a sync pulse or a parity bit, which is left out.
	Spare bool
}

// How far a run may stray and still belong to a PulseCode.
const (
	pastBetween = 1.45 // times Between: a sync pulse or a pause has 2 or more
	// Past Long, it is the lesser of these shares: of Long, and of the step from Short.
	pastLong, pastStep = 0.3, 0.6
)

// Rows returns the bits in run lengths, which are positive for a pulse and
// negative for a gap, as track.Slicer gives them. Any run that does not belong
// to the code, such as a sync pulse or a pause, ends a row.
func (p PulseCode) Rows(runs []float64) (rows [][]byte) {
	var row []byte
	endRow := func() {
		if row = p.finished(row); len(row) > 0 {
			rows = append(rows, row)
		}
		row = nil
	}
	for i, run := range runs {
		length := math.Abs(run)
		switch carriesBit := run < 0 == p.Distance; {
		case !carriesBit:
			if length > pastBetween*p.Between {
				endRow()
			}
		case length < p.Short/2, length > p.Long+min(pastLong*p.Long, pastStep*(p.Long-p.Short)),
			p.Distance && (i == 0 || i == len(runs)-1):
			endRow()
		case length > (p.Short+p.Long)/2 == p.Distance:
			row = append(row, 1)
		default:
			row = append(row, 0)
		}
	}
	endRow()
	return rows
}

// finished applies Pairs and Spare to a row. A pair of like lengths, as in a leader, gives no bit.
func (p PulseCode) finished(row []byte) []byte {
	if p.Pairs {
		var paired []byte
		for i := len(row)%2 + 1; i < len(row); i += 2 {
			if row[i] != row[i-1] {
				paired = append(paired, row[i])
			}
		}
		row = paired
	}
	if p.Spare && len(row)%8 == 1 {
		return row[:len(row)-1]
	}
	return row
}

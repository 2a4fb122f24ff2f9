package rtty

import "strings"

// The codes that print nothing, or the same in both cases.
const (
	lineFeed, space, carriageReturn = 2, 4, 8
	toFigures, toLetters            = 27, 31
	codeMask                        = 1<<dataBits - 1
)

// Each code's character, with its first bit lowest; _ prints nothing. Where ITA2 has no
// character, or a bell, the figures have the American one.
const (
	letters         = "_E\nA SIU_DRJNFCKTZLWHYPQOBG_MXV_"
	figures         = "_3\n- '87_$4',!:(5+)2#6019?&_./=_"
	americanFigures = "_3\n- '87_$4',!:(5\")2#6019?&_./;_"
)

// Text returns what a teleprinter prints for these codes, of which only the low five bits
// count. American machines, which amateurs follow, have " and ; where ITA2 has + and =.
// A carriage return ends a line only if no line feed goes with it.
func Text(codes []byte, american bool) string {
	upper := figures
	if american {
		upper = americanFigures
	}
	var text []byte
	row, spaceUnshifts, returned := letters, unshiftsOnSpace(codes), false
	for _, code := range codes {
		code &= codeMask
		switch {
		case code == toFigures:
			row = upper
		case code == toLetters, code == space && spaceUnshifts:
			row = letters
		case code == carriageReturn:
			returned = true
		}
		if c := row[code]; c != '_' {
			if returned && code != lineFeed && len(text) > 0 && text[len(text)-1] != '\n' {
				text = append(text, '\n')
			}
			text, returned = append(text, c), false
		}
	}
	return string(text)
}

// unshiftsOnSpace guesses whether the sender expects a space to bring back letters. Most do,
// but weather stations send group after group of digits on one shift.
func unshiftsOnSpace(codes []byte) bool {
	const wordEnds, chance = "_ \n", 2 // a word or two of letters could all be digits too
	votes, shifted := 0, false
	for i, code := range codes {
		switch code &= codeMask; {
		case code == toFigures, code == toLetters:
			shifted = code == toFigures
		case code == space && shifted && i+1 < len(codes):
			digits, rest := 0, codes[i+1:]
			for digits < len(rest) && strings.IndexByte("0123456789./-", figures[rest[digits]&codeMask]) >= 0 {
				digits++
			}
			switch next := rest[0] & codeMask; {
			case digits > 0 && (digits == len(rest) || strings.IndexByte(wordEnds, figures[rest[digits]&codeMask]) >= 0):
				votes--
			case next != toLetters && next != space:
				votes++
			}
		}
	}
	return votes > -chance
}

package bits

import "strings"

// Morse tells dots from dashes, and the three gaps apart, by their lengths. For
// standard Morse whose dot lasts 1, Morse{2, 2, 5} will do.
type Morse struct {
	Dash      float64 // a longer pulse is a dash
	LetterGap float64 // a longer gap ends a letter
	WordGap   float64 // a longer gap ends a word
}

// Marks writes run lengths, which are positive for a pulse and negative for a
// gap, as dots and dashes: ".... .. / -.-- --- ..-".
func (m Morse) Marks(runs []float64) string {
	var marks strings.Builder
	for _, run := range runs {
		switch {
		case run > m.Dash:
			marks.WriteString("-")
		case run > 0:
			marks.WriteString(".")
		case -run > m.WordGap:
			marks.WriteString(" / ")
		case -run > m.LetterGap:
			marks.WriteString(" ")
		}
	}
	return strings.Trim(marks.String(), " /")
}

// FromMorse spells out what Morse.Marks gives, in capitals. A group that is no character becomes '#'.
func FromMorse(marks string) string {
	var text strings.Builder
	for group := range strings.FieldsSeq(marks) {
		character, known := morseCharacters[group]
		if !known {
			character = '#'
		}
		text.WriteByte(character)
	}
	return text.String()
}

var morseCharacters = map[string]byte{
	".-": 'A', "-...": 'B', "-.-.": 'C', "-..": 'D', ".": 'E', "..-.": 'F', "--.": 'G', "....": 'H', "..": 'I',
	".---": 'J', "-.-": 'K', ".-..": 'L', "--": 'M', "-.": 'N', "---": 'O', ".--.": 'P', "--.-": 'Q', ".-.": 'R',
	"...": 'S', "-": 'T', "..-": 'U', "...-": 'V', ".--": 'W', "-..-": 'X', "-.--": 'Y', "--..": 'Z',
	"-----": '0', ".----": '1', "..---": '2', "...--": '3', "....-": '4',
	".....": '5', "-....": '6', "--...": '7', "---..": '8', "----.": '9',
	".-.-.-": '.', "--..--": ',', "---...": ':', "..--..": '?', ".----.": '\'', "-....-": '-', "-..-.": '/',
	"-.--.": '(', "-.--.-": ')', ".-..-.": '"', "-...-": '=', ".-.-.": '+', ".--.-.": '@', "/": ' ',
	// These are customs, not standards. The braces are their ASCII codes, with a dash for 1.
	"-.-.--": '!', ".-...": '&', "-.-.-.": ';', "..--.-": '_', "...-..-": '$', "----.--": '{', "-----.-": '}',
}

package roster

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const longestName = 200

// Tidy composes accents, makes each run of spaces one, and drops invisible
// marks, other than the joiners that some scripts spell with.
func Tidy(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r) {
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

// CheckName says why a person cannot have this name, or returns nil.
func CheckName(name string) error {
	switch {
	case utf8.RuneCountInString(name) > longestName:
		return fmt.Errorf("a name has at most %d characters; put each on a line of its own", longestName)
	case strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("%q holds a control character; retype it", name)
	case !strings.ContainsFunc(name, isAlphanumeric):
		return fmt.Errorf("%q is not a name; give one, or delete the line", name)
	}
	return nil
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

// Key is equal for names that differ only in letter case, spacing or how they are encoded.
func Key(name string) string {
	return norm.NFKC.String(cases.Fold().String(norm.NFKC.String(strings.ReplaceAll(Tidy(name), "’", "'"))))
}

var plainLetters = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "æ", "ae", "œ", "oe", "ı", "i", "'", "")

// Words returns a name's words in lower case, with no accents or punctuation.
func Words(name string) []string {
	bare := strings.Map(func(r rune) rune {
		if '\u0300' <= r && r <= '\u036f' { // the accents of Latin, Greek and Cyrillic
			return -1
		}
		return r
	}, norm.NFD.String(Key(name)))
	return strings.FieldsFunc(plainLetters.Replace(bare), func(r rune) bool { return !isAlphanumeric(r) && !unicode.IsMark(r) })
}

// LooseKey is a [Key] that also ignores accents, punctuation and the order of words.
func LooseKey(name string) string {
	return strings.Join(slices.Sorted(slices.Values(Words(name))), " ")
}

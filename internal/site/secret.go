package site

import (
	"encoding/hex"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/notebook"
)

// A piece of a flag is telling if this many of its characters are right, within this stretch.
// That is three more than "flag{", and lets one in four be damaged.
const telling, stretch = 8, 11

// secret is a lesson's message.
type secret string

var (
	tag     = regexp.MustCompile(`<[^>]*>`)
	dataURL = regexp.MustCompile(`"data:[^"]*"`)
	word    = regexp.MustCompile(`[\pL\pN]+`)
)

// givenAwayBy reports whether a cell is marked as a spoiler, submits the flag, or shows it in an output.
func (s secret) givenAwayBy(cell notebook.Cell) bool {
	return cell.Spoiler || slices.ContainsFunc(cell.Outputs, func(o notebook.Output) bool {
		// The tags hold the alt text, and with it the title, of each figure and each frame of a slider.
		page := dataURL.ReplaceAllString(outputHTML(o), "")
		return submits(o) || s.shownIn(html.UnescapeString(page)) || s.shownIn(html.UnescapeString(tag.ReplaceAllString(page, "")))
	})
}

// shownIn reports whether a reader could recognise the flag in text.
func (s secret) shownIn(text string) bool {
	flag, text := strings.ToLower(string(s)), strings.ToLower(text)
	return hasPiece([]rune(text), []rune(flag)) || hasWords(text, flag) || hasHex(text, []byte(s))
}

// hasPiece looks for a telling piece. Letters alone are no piece: a flag may have a word that its lesson uses.
func hasPiece(text, flag []rune) bool {
	for shift := -len(flag); shift < len(text); shift++ {
		for from := range flag {
			right, onlyLetters := 0, true
			for i := max(from, -shift); i < min(from+stretch, len(flag), len(text)-shift); i++ {
				if flag[i] == text[i+shift] {
					right, onlyLetters = right+1, onlyLetters && 'a' <= flag[i] && flag[i] <= 'z'
				}
			}
			if right >= telling && !onlyLetters {
				return true
			}
		}
	}
	return false
}

// hasWords looks for all the words between the braces, whatever parts them.
func hasWords(text, flag string) bool {
	words := func(text string) string { return " " + strings.Join(word.FindAllString(text, -1), " ") + " " }
	inner := flag[strings.Index(flag, "{")+1:]
	return strings.Contains(words(text), words(inner))
}

// hasHex looks for the bytes of a whole piece.
func hasHex(text string, flag []byte) bool {
	text = strings.ReplaceAll(text, " ", "")
	for from := range len(flag) - telling + 1 {
		if strings.Contains(text, hex.EncodeToString(flag[from:from+telling])) {
			return true
		}
	}
	return false
}

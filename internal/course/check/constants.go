package check

import (
	"encoding/base64"
	"encoding/hex"
	"go/scanner"
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// longestNamed bounds what a name stands for, since each line could double it.
const longestNamed = 4096

var (
	notGo      = regexp.MustCompile(`(?s:\A%%\w.*)|(?m:^[!%].*)`) // what GoNB keeps from the compiler
	encoded    = regexp.MustCompile(`[\w+/-]{2,}`)
	hexPadding = strings.NewReplacer("0x", "", " ", "", ":", "", ",", "", "\n", "", "\t", "")
	urlSafe    = strings.NewReplacer("-", "+", "_", "/")
)

// constants holds the text that each name in a notebook's code was last given.
type constants map[string]string

// in returns the text that a cell spells out: each comment, string and shell line, and each sum
// or list of strings, characters, numbers and known names. It reads tokens, as a cell is not a Go file.
func (named constants) in(source string) []string {
	found := notGo.FindAllString(source, -1)
	var sum, list strings.Builder // a comma ends a sum, and not a list
	var previous, target string   // the last name, and the one being assigned to
	endSum := func() {
		if sum.Len() == 0 {
			return
		}
		if target != "" && sum.Len() <= longestNamed {
			named[target] = sum.String()
		}
		if list.Len() <= longestNamed && strings.Contains(list.String(), "%s") { // as for fmt.Sprintf
			found = append(found, strings.Replace(list.String(), "%s", sum.String(), 1))
		}
		found, target = append(found, sum.String()), ""
		list.WriteString(sum.String())
		sum.Reset()
	}
	endList := func() {
		if endSum(); list.Len() > 0 {
			found = append(found, list.String())
			list.Reset()
		}
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, scanner.ScanComments)
	for {
		switch _, kind, text := s.Scan(); kind {
		case token.EOF:
			endList()
			return found
		case token.COMMENT:
			found = append(found, text)
		case token.STRING, token.CHAR:
			value, _ := strconv.Unquote(text) // a broken one does not compile
			sum.WriteString(value)
		case token.INT:
			if n, err := strconv.ParseInt(text, 0, 32); err == nil {
				sum.WriteRune(rune(n))
			}
		case token.IDENT:
			if text != "string" && text != "rune" && text != "byte" {
				if previous = text; named[text] == "" {
					endList()
				}
				sum.WriteString(named[text])
			}
		case token.ASSIGN, token.DEFINE:
			endList()
			target = previous
			delete(named, target)
		case token.COMMA:
			endSum()
		case token.ADD, token.LPAREN, token.RPAREN:
		default:
			endList()
			target = ""
		}
	}
}

// readings returns text, and whatever it gives as a list of bytes, as hex or as base64.
func readings(text string) []string {
	all := []string{text}
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		var bytes []byte
		for _, r := range text {
			bytes = append(bytes, byte(r))
		}
		all = append(all, string(bytes))
	}
	for _, word := range append(encoded.FindAllString(text, -1), hexPadding.Replace(text)) {
		if data, err := hex.DecodeString(strings.TrimPrefix(word, "0x")); err == nil {
			all = append(all, string(data))
		}
		if data, err := base64.RawStdEncoding.DecodeString(urlSafe.Replace(strings.TrimRight(word, "="))); err == nil {
			all = append(all, string(data))
		}
	}
	return all
}

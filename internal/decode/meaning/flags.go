package meaning

import (
	"bytes"
	"math"
	"slices"
)

const longestFlag, longestPrefix = 200, 20

// knownPrefixes are those of the best-known contests and practice sites. They only
// help to tell where a flag starts, when the junk before it happens to be a letter.
// docs/decode.md lists them. No capture needs one in order to be read.
var knownPrefixes = []string{"Flag", "FLAG", "ctf", "CTF", "picoCTF", "HTB", "THM", "DUCTF", "FCSC", "SECCON", "hitcon", "csawctf", "uiuctf", "DawgCTF"}

// knownPrefixCost is the bits that name one of those, with some odds left for "flag" and for all others.
const knownPrefixCost = 6

// prefixCost is the cost of what stands before a flag's opening brace.
func (m language) prefixCost(prefix []byte) float64 {
	switch {
	case string(prefix) == m.flagPrefix:
		return 0
	case string(prefix) == "flag":
		return 2
	case slices.Contains(knownPrefixes, string(prefix)):
		return knownPrefixCost
	}
	cost := nameCost(prefix)
	for _, ending := range []string{"CTF", "ctf", "flag", "FLAG"} {
		if stem, ok := bytes.CutSuffix(prefix, []byte(ending)); ok && len(stem) > 0 {
			cost = min(cost, nameCost(stem)+1.5)
		}
	}
	return cost
}

func nameCost(name []byte) float64 {
	n := float64(len(name))
	cost := 5 + 0.7*max(0, n-8)
	if len(name) == 1 {
		cost += 5
	}
	switch {
	case all(name, isLower), all(name, isUpper):
		return cost + 1.3 + 4.7*n
	case isUpper(name[0]) && all(name[1:], isLower):
		return cost + 4 + 4.7*n
	case all(name, isDigit):
		return cost + 6 + 3.4*n
	case all(name, func(c byte) bool { return isAlnum(c) || c == '_' }):
		return cost + 4 + 6*n
	}
	return math.Inf(1)
}

func all(text []byte, is func(byte) bool) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return !is(c) })
}

// contentSets are the characters that a flag's random contents may be drawn from.
var contentSets = func() (sets [][256]float64) {
	const lower, upper, digits = "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
	for _, members := range []string{
		digits, digits + lower[:6], digits + upper[:6], lower + "_", upper + "_",
		lower + digits + "_", upper + digits + "_", lower + upper + digits + "_",
	} {
		var costs [256]float64
		for c := range costs {
			if costs[c] = 24; isPrintable(byte(c)) {
				costs[c] = 10
			}
		}
		for _, c := range members {
			costs[c] = math.Log2(float64(len(members))) + 0.1
		}
		sets = append(sets, costs)
	}
	return sets
}()

// contentCost is the cost of what stands between a flag's braces, and of the braces.
func contentCost(content []byte) float64 {
	n := float64(len(content))
	cost := math.Inf(1)
	if all(content, isPrintable) {
		cost = 5 + 6.6*n
	}
	for i := range contentSets {
		sum := 3.0
		for _, c := range content {
			sum += contentSets[i][c]
		}
		cost = min(cost, sum)
	}
	words := 1.0
	for word := range bytes.SplitSeq(content, []byte("_")) {
		spelt := 3.0
		for _, c := range word {
			spelt += contentSets[len(contentSets)-1][c] + 0.3
		}
		words += min(wordCost(word, false), spelt+1) + 0.5
	}
	return min(words, cost+4+n/16)
}

// flagAt returns the length and the cost of the flag that starts text, or a length of 0.
func (m language) flagAt(text []byte) (length int, cost float64) {
	open := bytes.IndexByte(text[:min(len(text), max(longestPrefix, len(m.flagPrefix))+1)], '{')
	if open < 1 {
		return 0, 0
	}
	inside := bytes.IndexByte(text[open+1:min(len(text), open+longestFlag)], '}')
	if cost = m.prefixCost(text[:open]); inside < 1 || math.IsInf(cost, 1) {
		return 0, 0
	}
	content := text[open+1:][:inside]
	if bytes.IndexByte(content, '{') >= 0 {
		cost += 20
	}
	return open + inside + 2, cost + contentCost(content)
}

package frames

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	mostShown    = 64 // bytes
	fewestCounts = 3  // frames: any two differ by something
	longestStep  = 3  // of a counter, when frames were missed
	// oneIn is how seldom a byte may break its rule, as noise makes it do.
	oneIn = 8
)

// fieldsFinding says which bytes of some frames stay, which count and which change.
func fieldsFinding(frames [][]byte, of string) []chain.Finding {
	if len(frames) < 2 {
		return nil
	}
	size := min(mostShown, slices.Min(list.Map(frames, func(f []byte) int { return len(f) })))
	fresh := slices.CompactFunc(slices.Clone(frames), bytes.Equal)
	if len(fresh) == 1 {
		return []chain.Finding{{What: "fields", Value: fmt.Sprintf("all stay the same in %d frames", len(frames)),
			Evidence: "To tell the fields apart, record the transmitter while something that it reports changes."}}
	}
	var pattern, kinds []string
	for n := range size {
		column := func(f []byte) byte { return f[n] }
		shown, kind := behaviour(list.Map(frames, column), list.Map(fresh, column))
		pattern, kinds = append(pattern, shown), append(kinds, kind)
	}
	if list.Count(pattern, "??") == size {
		return nil // they are no repeats
	}
	var spans []string
	for first, end := 0, 0; first < size; first = end {
		for end < size && kinds[end] == kinds[first] {
			end++
		}
		if end == first+1 {
			spans = append(spans, fmt.Sprintf("byte %d %ss", first, kinds[first]))
		} else {
			spans = append(spans, fmt.Sprintf("bytes %d to %d %s", first, end-1, kinds[first]))
		}
	}
	return []chain.Finding{{What: "fields", Value: strings.Join(pattern, " "),
		Evidence: fmt.Sprintf("In %d of %s, %s. A digit that counts is +, and one that changes is ?.", len(frames), of, strings.Join(spans, "; "))}}
}

// behaviour takes one byte of every frame, and of those that differ from the one before. It returns two digits, and a verb.
func behaviour(all, fresh []byte) (shown, kind string) {
	kind = "stay"
	for _, shift := range []int{4, 0} {
		digit := func(b byte) byte { return b >> shift & 0xf }
		switch value, copies := list.Commonest(list.Map(all, digit)); {
		case len(all)-copies <= len(all)/oneIn:
			shown += fmt.Sprintf("%x", value)
		case counts(fresh, 0xff):
			shown, kind = shown+"+", "count"
		case counts(list.Map(fresh, digit), 0xf):
			shown, kind = shown+"+", "count"
		default:
			if shown += "?"; kind == "stay" {
				kind = "change"
			}
		}
	}
	return shown, kind
}

// counts reports whether values go up, round and round, and mostly by 1.
func counts(values []byte, largest byte) bool {
	single, broken := 0, 0
	for n := 1; n < len(values); n++ {
		if step := (values[n] - values[n-1]) & largest; step == 1 {
			single++
		} else if step == 0 || step > longestStep {
			broken++
		}
	}
	return len(values) >= fewestCounts && 2*single >= len(values) && broken <= len(values)/oneIn
}

package meaning

import (
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/chain"
)

// plainRecipe is for symbols that hold no message: the higher level is 1, and
// Manchester is removed only if it is plainly there.
func plainRecipe(lines []line, bursts [][]complex128) (recipe, chain.Finding) {
	const leastFaults, faultRatio = 8, 10 // the wrong pairing must fail often, and far more often than the right one
	l := lines[0]
	finding := chain.Finding{What: "line code", Value: l.name,
		Evidence: "With no message to tell otherwise, the symbols are taken as they stand."}
	if i := slices.IndexFunc(lines, func(l line) bool { return l.recipe.Manchester != nil }); i >= 0 {
		// A preamble of 1010 fits either pairing, so only the other pairing's faults count for Manchester.
		faults, others := 0, 0
		for _, burst := range bursts {
			equal := equalPairs(l.recipe, burst)
			faults, others = faults+min(equal[0], equal[1]), others+max(equal[0], equal[1])
		}
		if others >= leastFaults+faultRatio*faults {
			l, finding.Rivals = lines[i], []string{"the other convention, in which 01 is 1"}
			finding.Value = "Manchester, with 10 as 1"
			finding.Evidence = fmt.Sprintf("Taken in pairs, the symbols fail to change level %d times; paired the other way, %d times.", faults, others)
		}
	}
	r := l.recipe
	if r.Mapping = l.alphabet.mappings[0].points; r.Manchester == nil {
		r.Silence = 0
	}
	return r, finding
}

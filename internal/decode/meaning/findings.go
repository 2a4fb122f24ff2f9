package meaning

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

// findings takes the first character's place among the bits that are printed, or among those of the vote.
func (c *candidate) findings(firstBit int) []chain.Finding {
	s, counted := c.stream, "the bits of all the bursts, end to end"
	if c.repeats != nil {
		counted = "the copy that the vote leaves"
	}
	findings := []chain.Finding{
		{What: "line code", Value: s.name, Evidence: "Of the line codes tried, this one gives the likeliest message."},
		{What: "mapping", Value: c.describeMapping(), Evidence: fmt.Sprintf("It reads best of the %d ways tried to give the symbols their bits.", len(s.alphabet.mappings))},
		{What: "framing", Value: c.framing.describe(), Evidence: fmt.Sprintf("Every alignment was tried. The first character is at bit %d, counting from 0, of %s.", firstBit, counted)},
	}
	if r := c.repeats; r != nil {
		findings = append(findings, chain.Finding{What: "copies", Value: fmt.Sprintf("%.0f, of %d symbols each", c.copies, r.period),
			Evidence: fmt.Sprintf("They were lined up and put to a vote, which %.2g%% of their symbols lost. Unbroken stretches of them: %d.", plain.Number(100*c.lost), len(r.stretches))})
	} else if c.cycle > 0 {
		findings = append(findings, chain.Finding{What: "copies", Value: fmt.Sprintf("%.1f, of %d characters each", c.copies, c.cycle),
			Evidence: "The characters repeat, so each bit was put to a vote."})
	}
	message := chain.Finding{What: "message", Value: fmt.Sprintf("%d bytes of text", len(c.data)),
		Evidence: fmt.Sprintf("As text it takes %.0f bits fewer than as random bits or any simple pattern. The search costs %.0f of those, and chance is allowed %.0f.", c.raw, c.price, c.margin())}
	if c.file != nil {
		message.Value, message.Evidence = fmt.Sprintf("a %s file of %d bytes", c.file.name, len(c.data)), c.extent.describe()
	}
	if c.file != nil && c.extent.length > 0 && len(c.data) > c.extent.length {
		message.Evidence += " The zeros after that are kept, though they may only fill the last symbol."
	}
	if c.cycle > 0 && c.flags == 0 {
		message.Evidence += " It goes round and round, so where it starts was judged from its text."
	}
	if len(c.parts) > 1 {
		message.Evidence += fmt.Sprintf(" It is joined from %d pieces.", len(c.parts))
	}
	if c.damaged > 0 {
		message.Evidence += fmt.Sprintf(" Characters that seem damaged: %d.", c.damaged)
	}
	if rival := c.runnerUp; rival.evidence() > 0 && rival.file == nil {
		message.Rivals = []string{fmt.Sprintf("%+.40q, with %.0f bits of evidence", rival.data, rival.evidence())}
	}
	return append(findings, message)
}

func nothingFinding(best *candidate) chain.Finding {
	f := chain.Finding{What: "message", Value: "none", Evidence: "Nothing reads as text, a flag or a file."}
	if best == nil {
		return f
	}
	f.Evidence = fmt.Sprintf("The best candidate falls %.0f bits short of what chance could not give. The bits may be a sensor's, scrambled or enciphered.", math.Ceil(-best.evidence()))
	if best.searched < 1 {
		f.Evidence += fmt.Sprintf(" Only %.0f%% of the symbols were searched, in evenly spread parts.", 100*best.searched)
	}
	if best.evidence() > -margin/2 && best.file == nil {
		f.Rivals = []string{fmt.Sprintf("%+.40q", best.data)}
	}
	return f
}

// describeMapping lists the bits of the points, in an order that can be seen in a plot.
func (c *candidate) describeMapping() string {
	const quadrants = 4 // more points than these, with as many turns, make a grid
	recipe, points, labels := c.stream.recipe, c.mapping.points, c.mapping.points.Labels()
	if len(points) == 2 {
		names := [2]string{"the lower level", "the higher level"}
		switch {
		case c.stream.name == returnToZero:
			names = [2]string{"no pulse", "a pulse"}
		case recipe.Reference != 0:
			names = [2]string{"a change", "no change"}
		case recipe.Manchester != nil:
			names = [2]string{"a rise, 01,", "a fall, 10,"}
		}
		if real(points[1]) > 0 {
			return names[1] + " is 1"
		}
		return names[0] + " is 1"
	}
	how, rank := "from the lowest level up", func(p complex128) float64 { return real(p) }
	if recipe.Gain == 0 && len(c.stream.alphabet.turns) == quadrants && len(points) > quadrants {
		size := cmplx.Abs(points[0])
		how, rank = "in rows from the top left", func(p complex128) float64 { return real(p)/size - 1000*imag(p)/size }
	} else if recipe.Gain == 0 {
		how, rank = "anticlockwise from the real axis", func(p complex128) float64 { return math.Mod(cmplx.Phase(p)+2*math.Pi+1e-6, 2*math.Pi) }
	}
	ordered := slices.Clone(labels)
	slices.SortStableFunc(ordered, func(a, b string) int {
		return int(math.Copysign(1, rank(points[slices.Index(labels, a)])-rank(points[slices.Index(labels, b)])))
	})
	return strings.Join(ordered, " ") + ", " + how
}

func (f Framing) describe() string {
	text := fmt.Sprintf("%d bits per character, high bit (MSB) first", f.Width)
	if f.Order == bits.LowFirst {
		text = fmt.Sprintf("%d bits per character, low bit (LSB) first", f.Width)
	}
	switch {
	case f.Parity:
		return text + ", with start, parity and stop bits (UART)"
	case f.UART:
		return text + ", with start and stop bits (UART)"
	}
	return text
}

func (e extent) describe() string {
	switch {
	case e.length == 0:
		return "It starts with that format's signature. Its end was not found, so all that follows is given."
	case e.damaged:
		return "It starts with that format's signature, but a checksum fails: some bits are wrong."
	}
	return "It starts with that format's signature, and its structure holds to its end."
}

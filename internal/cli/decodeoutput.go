package cli

import (
	"fmt"
	"strconv"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// decoded is what decode --json prints.
type decoded struct {
	decodedSignal
	Signals []decodedSignal `json:"signals"`
}

// decodedSignal is one signal. What was not found is null or empty.
type decodedSignal struct {
	Modulation       *string  `json:"modulation"`
	SamplesPerSymbol *float64 `json:"samples_per_symbol"`
	Carrier          *float64 `json:"carrier"`
	Protocol         *string  `json:"protocol"`
	LooksLike        *string  `json:"looks_like"`
	Text             string   `json:"text"`
	Bits             []string `json:"bits"`

	Guess    bool            `json:"guess,omitempty"`
	Packets  []string        `json:"packets,omitempty"`
	Fields   []string        `json:"fields,omitempty"`
	File     string          `json:"file,omitempty"`
	Start    int             `json:"start"`
	End      int             `json:"end"`
	Findings []chain.Finding `json:"findings"`
	Advice   *decode.Advice  `json:"advice,omitempty"`
}

func newDecoded(r decode.Result) decoded {
	d := decoded{newDecodedSignal(r), []decodedSignal{}}
	for _, r.Signal = range r.Signals {
		s := newDecodedSignal(r)
		s.Carrier = new(r.Carrier) // a listed signal has one, though it may have no symbols
		d.Signals = append(d.Signals, s)
	}
	return d
}

func newDecodedSignal(r decode.Result) decodedSignal {
	d := decodedSignal{Modulation: orNull(r.Modulation), SamplesPerSymbol: orNull(r.SamplesPerSymbol), Protocol: orNull(r.Protocol),
		Text: r.Text(), Bits: r.Bits(), Guess: r.Guess, Packets: r.Packets(), Fields: fieldsOf(r.Signal), File: r.File,
		Start: r.Part.Start, End: r.Part.End, Findings: append([]chain.Finding{}, r.Findings...), Advice: r.Advice()}
	if r.Modulation != "" {
		d.Carrier = &r.Carrier
	}
	if r.LooksLike != nil {
		d.LooksLike = &r.LooksLike.Name
	}
	return d
}

func orNull[T comparable](v T) *T {
	if v == *new(T) {
		return nil
	}
	return &v
}

func fieldsOf(s decode.Signal) []string {
	return list.Map(s.Chain.Data.Packets, func(p protocol.Packet) string { return p.Says })
}

func (a *App) printDecoded(r decode.Result, hasNotebook bool) {
	if len(r.Signals) < 2 {
		a.printSignal(r.Signal)
	} else {
		for i, s := range r.Signals {
			a.result("signal %d of %d", i+1, len(r.Signals))
			a.printSignal(s)
		}
	}
	if advice := r.Advice(); advice != nil {
		a.say("Stuck: %s. To go on:", advice.Stuck)
		for _, tip := range advice.Try {
			a.say("  - %s (lesson: %s)", tip.Text, tip.Lesson)
		}
		if !hasNotebook {
			a.say("  - --notebook FILE.ipynb writes these steps with their pictures, ready to edit.")
		}
	}
}

func (a *App) printSignal(s decode.Signal) {
	for _, f := range s.Findings {
		a.result("%s: %s", f.What, f.Value)
		a.result("    %s", f.Evidence)
		for _, rival := range f.Rivals {
			a.result("    Rival: %s", rival)
		}
	}
	a.printSome("bits", s.Bits())
	if !s.HasMessage() {
		a.printSome("hex", inHex(s.Bits()))
	}
	a.printSome("packet", s.Packets())
	a.printSome("fields", fieldsOf(s))
	if s.File != "" {
		a.result("file: %s, %d bytes; save it with --out", s.File, len(s.Payload()))
	}
	if text := s.Text(); text != "" {
		a.result("text: %s", text)
	}
}

// inHex writes each row of bits both ways up, since nothing says which level is 1.
func inHex(rows []string) (lines []string) {
	const digitBits, digits, longest = 4, "0123456789abcdef", 384 // bits that printSome has room for
	for _, row := range rows {
		var upright, inverted []byte
		whole := min(len(row), longest) / digitBits * digitBits
		for i := 0; i < whole; i += digitBits {
			digit, _ := strconv.ParseUint(row[i:i+digitBits], 2, digitBits) // they are bits
			upright, inverted = append(upright, digits[digit]), append(inverted, digits[len(digits)-1-int(digit)])
		}
		line := fmt.Sprintf("%s, or inverted %s", upright, inverted)
		if whole < len(row) {
			line += fmt.Sprintf(", and %d more bit(s)", len(row)-whole)
		}
		lines = append(lines, line)
	}
	return lines
}

// printSome prints the start of the first few lines.
func (a *App) printSome(what string, lines []string) {
	const mostLines, mostCharacters = 12, 256
	for i, line := range lines[:min(len(lines), mostLines)] {
		if len(line) > mostCharacters {
			line = fmt.Sprintf("%s… (--json gives all %d)", line[:mostCharacters], len(line))
		}
		a.result("%s %d: %s", what, i+1, line)
	}
	if len(lines) > mostLines {
		a.result("%s: … (--json gives all %d)", what, len(lines))
	}
}

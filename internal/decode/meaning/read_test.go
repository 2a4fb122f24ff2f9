package meaning

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
)

// reading is what the proposers make of some symbols.
type reading struct {
	Evidence   float64
	Text, File string
	Payload    []byte
	Bits       []string
	Copies     int
	Findings   []chain.Finding
}

func read(ctx context.Context, signal received, flagPrefix string) reading {
	at := &chain.Chain{Before: new(chain.Chain), Offer: chain.Offer{Claim: chain.Claim{Modulation: string(signal.Modulation)},
		Data: chain.Data{Kind: chain.KindSymbols, Points: signal.Points, Symbols: signal.Symbols}}}
	offers := append(Messages{flagPrefix}.Propose(ctx, at), Plain{}.Propose(context.WithoutCancel(ctx), at)...)
	if len(offers) == 0 {
		return reading{Bits: []string{}}
	}
	o := offers[0]
	r := reading{Evidence: o.Evidence, File: o.Claim.File, Payload: o.Data.Message, Bits: list.Map(o.Data.Bits, digits), Copies: o.Claim.Copies, Findings: o.Findings}
	if r.File == "" {
		r.Text = string(r.Payload)
	}
	return r
}

func digits(unpacked []byte) string {
	return string(list.Map(unpacked, func(bit byte) byte { return '0' + bit }))
}

func TestAKnownNameOnlyTellsWhereAFlagStarts(t *testing.T) {
	defer func(usual []string) { knownPrefixes = usual }(knownPrefixes)
	knownPrefixes = []string{"THM"}
	for _, c := range []struct {
		sent, given, want string
		doubted           bool
	}{
		{"\xaa\xaa\x0cNQXZ{a_letter_of_junk}", "", "NQXZ{a_letter_of_junk}", true},
		{"\xaa\xaa\x0cNQXZ{a_letter_of_junk}", "QXZ{", "QXZ{a_letter_of_junk}", false},
		{"\xaa\xaa\x0cNTHM{a_letter_of_junk}", "", "THM{a_letter_of_junk}", false},
		{"QXZ{nothing_before_it}", "", "QXZ{nothing_before_it}", false},
	} {
		r := read(t.Context(), keyed(identify.FSK, -1, digits(bits.Unpack([]byte(c.sent), bits.HighFirst))), c.given)
		if doubted := slices.ContainsFunc(r.Findings, func(f chain.Finding) bool { return f.What == "doubt" }); r.Text != c.want || doubted != c.doubted {
			t.Errorf("%+v: got %q, and %v", c, r.Text, r.Findings)
		}
	}
}

func TestTheFirstCharacterIsWhereTheFindingSays(t *testing.T) {
	const text = "flag{counted_in_the_printed_bits}"
	sent := digits(bits.Unpack([]byte("\xaa\xaa\xd3"+text), bits.HighFirst))
	for _, signal := range []received{keyed(identify.OOK, 0, "1011", sent), keyed(identify.OOK, 0, toManchester(sent)), keyed(identify.FSK, -1, "011"+sent)} {
		r := read(t.Context(), signal, "")
		at := strings.Index(strings.Join(r.Bits, ""), sent[24:len(sent)-1])
		if said := fmt.Sprint(r.Findings); r.Text != text || !strings.Contains(said, fmt.Sprintf("at bit %d,", at)) {
			t.Errorf("%q starts at bit %d: %s", r.Text, at, said)
		}
	}
}

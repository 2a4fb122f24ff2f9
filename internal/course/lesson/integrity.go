package lesson

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/bits"
)

// Integrity is how far a message can be trusted.
type Integrity string

// A message is whole only if something confirms it.
const (
	Whole       Integrity = "whole"
	Unconfirmed Integrity = "unconfirmed" // it shows no damage, but could hide some
	Damaged     Integrity = "damaged"
)

// Proof is what confirms a message, in words that follow "confirmed by".
type Proof string

// ByLength vouches only for where a message stops, so any sign of damage overrules it.
// The others vouch for its content, and overrule those signs, unless it is [Solution.Pieced].
const (
	ByCRC       Proof = "a CRC"
	ByCopies    Proof = "copies that agree"
	ByStructure Proof = "the file's structure"
	ByCode      Proof = "the satellites' codes"
	ByLength    Proof = "its stated length"
)

// Span is the samples from Start up to End.
type Span struct{ Start, End int }

// Suspect records a sign of damage, as a sentence.
func (s *Solution) Suspect(format string, args ...any) {
	s.Damage = append(s.Damage, fmt.Sprintf(format, args...))
}

// SuspectCut records that the signal runs into an end of the capture.
func (s *Solution) SuspectCut() {
	s.Suspect("The signal runs into an end of the capture, so some of the message may be missing.")
}

// mostExpectedErrors is for a message with no check: one in five would then be wrong.
const mostExpectedErrors = 0.2

// SuspectNoise records a sign of damage if noise is expected to have changed too many symbols.
func (s *Solution) SuspectNoise(expectedErrors float64) {
	if expectedErrors > mostExpectedErrors {
		s.Suspect("Some symbols have no margin: noise is likely to have changed about %.1f of them.", expectedErrors)
	}
}

// SuspectVote records a sign of damage if, on some bit, the copies of the payload
// that are laid end to end in data come within one vote of a tie.
func (s *Solution) SuspectVote(data []byte) {
	period := len(s.Payload)
	for at := range min(period, len(data)-period) {
		for bit := range 8 {
			var votes [2]int
			for i := at; i < len(data); i += period {
				votes[data[i]>>bit&1]++
			}
			if fewer := min(votes[0], votes[1]); fewer > 0 && max(votes[0], votes[1]) <= fewer+1 {
				s.Suspect("The copies disagree, and there are too few to settle it.")
				return
			}
		}
	}
}

// proof returns what confirms the message if it shows no damage, or "".
func (s *Solution) proof() Proof {
	if s.Copies > 1 && !s.Pieced && (s.ConfirmedBy == "" || s.ConfirmedBy == ByLength) {
		return ByCopies
	}
	return s.ConfirmedBy
}

// isCertain reports whether the message is whole, whatever else the capture shows.
func (s *Solution) isCertain() bool { return !s.Pieced && s.proof() != "" && s.proof() != ByLength }

// judge weighs what a receiver reported, and sets Integrity.
func (s *Solution) judge() {
	if s.isCertain() {
		s.Damage = nil
	} else {
		s.suspectText()
	}
	switch s.ConfirmedBy = s.proof(); {
	case len(s.Damage) > 0:
		s.Integrity, s.ConfirmedBy, s.Copies = Damaged, "", 0
	case s.ConfirmedBy == "":
		s.Integrity, s.Copies = Unconfirmed, 0
	default:
		s.Integrity = Whole
	}
}

// suspectText looks for the marks that a cut or a slip leaves in a text. Other data may hold anything.
func (s *Solution) suspectText() {
	text := bytes.Trim([]byte(s.Message), "\x00")
	switch {
	case IsText(text):
		if strings.Count(s.Message, "{") != strings.Count(s.Message, "}") {
			s.Suspect("It has a brace without its partner, so it seems to be cut.")
		}
	case bits.TextScore(text) > 0 || startsAsText(text) || startsAsText(reversed(text)):
		s.Suspect("It is text only in part, as when bits are lost or wrong.")
	}
}

// startsAsText reports whether data starts with more printable ASCII than chance gives once in a million times.
func startsAsText(data []byte) bool {
	const run = 14
	return len(data) > run && printable.All(data[:run])
}

func reversed(data []byte) []byte {
	data = slices.Clone(data)
	slices.Reverse(data)
	return data
}

// SuspectSlip records a sign of damage if a text that was read as one copy holds much of itself
// twice. A beacon's does when samples are lost, since its copies then fall out of step.
func (s *Solution) SuspectSlip() {
	const (
		phrase   = 8 // bytes: prose seldom repeats so many
		oneInThe = 5 // phrases may have come before
	)
	if s.Copies > 1 || !IsText(s.Payload) {
		return
	}
	seen, again := map[[phrase]byte]bool{}, 0
	for rest := s.Payload; len(rest) >= phrase; rest = rest[1:] {
		if seen[[phrase]byte(rest)] {
			again++
		}
		seen[[phrase]byte(rest)] = true
	}
	if oneInThe*again > len(s.Payload) {
		s.Suspect("It repeats itself out of step, as copies do when samples are lost between them.")
	}
}

package lesson

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"

	"github.com/iqbook/iqbook/internal/base/answers"
)

// Signal is what a lesson's transmitter is given.
type Signal struct {
	Message string
	Seed    uint64
}

// OurSignal is what the lesson's own captures are made from.
func OurSignal(l Lesson) Signal { return Signal{Message: l.Message, Seed: 1} }

// RandomSignal derives from key a flag{…} with from shortest to longest
// characters between its braces, and a transmitter's seed.
func RandomSignal(key string, shortest, longest int) Signal {
	const alphabet = "abcdefghijklmnopqrstuvwxyz0123456789_"
	random := rand.New(rand.NewChaCha8(sha256.Sum256([]byte(key))))
	body := make([]byte, shortest+random.IntN(longest-shortest+1))
	for i := range body {
		body[i] = alphabet[random.IntN(len(alphabet))]
	}
	return Signal{Message: fmt.Sprintf("flag{%s}", body), Seed: random.Uint64()}
}

// PersonalSignal is that of a "your turn" capture. Its flag is too long to find from its hash.
func PersonalSignal(key string) Signal { return RandomSignal(key, 12, 16) }

// AnswerTo returns what confirms a submission for captures that carry message.
func (l Lesson) AnswerTo(message string) answers.Entry {
	if message == "" && l.FlagDigest != "" {
		return answers.Entry{SHA256: l.FlagDigest}
	}
	return answers.Entry{SHA256: answers.Digest(l.Answer(message)), Pictured: l.PicturedDigest(message)}
}

// PicturedDigest returns [answers.Entry.Pictured] for captures that carry flag.
func (l Lesson) PicturedDigest(flag string) string {
	if !l.Pictured {
		return ""
	}
	return answers.Digest([]byte(flag))
}

// CaptureName returns the name, in a workspace, of one of a lesson's own captures.
func CaptureName(c Capture) string { return "captures/" + c.File }

// YourTurnName returns the name, in a workspace, of a "your turn" capture.
func YourTurnName(c Capture) string { return "captures/your-turn/" + c.File }

package casebook

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/chain"
)

// ending is the last step of a walkthrough.
type ending struct {
	Lesson string
	Reads  bool   // Code gives the flag
	Says   string // how
	Code   string // declares answer
}

// Walkthrough returns the lesson.md, for the folder dir, of [Notebook] and then a submission. It holds
// nothing of the flag, and reads says whether it finds that.
func Walkthrough(ctx context.Context, in Input, r decode.Result, dir, lesson, flag string) (source string, reads bool, err error) {
	r.Findings, r.Signals = withoutQuotations(r.Findings), []decode.Signal{r.Signal}
	p, err := newPage(ctx, in, r, dir+string(filepath.Separator))
	if err != nil {
		return "", false, err
	}
	p.Ending = newEnding(r.Signal, p.Last(), flag)
	p.Ending.Lesson = lesson
	nb, err := p.notebook()
	if err != nil {
		return "", false, err
	}
	source, _ = nb.Authored("")
	return source, p.Ending.Reads, nil
}

// withoutQuotations leaves out what findings quote of the message, or of a near miss.
func withoutQuotations(findings []chain.Finding) []chain.Finding {
	findings = slices.Clone(findings)
	for i, f := range findings {
		findings[i].Value, _, _ = strings.Cut(f.Value, ` for "`)
		findings[i].Rivals = slices.DeleteFunc(slices.Clone(f.Rivals), func(rival string) bool { return strings.Contains(rival, `"`) })
	}
	return findings
}

var flagShape = regexp.MustCompile(`\w+\{[^{}]*\}`)

// newEnding reads on from the data that the function called last gives.
func newEnding(r decode.Signal, last, flag string) *ending {
	if !r.HasMessage() {
		return &ending{Code: `answer := "" // Work it out from the capture.`}
	}
	message, code := r.Payload(), "answer := "+last+"().Message"
	if r.Text() == "" && r.File == "" {
		message, code = []byte(strings.Join(r.Packets(), "\n")), "var packets []string\nfor _, packet := range "+last+"().Packets {\npackets = append(packets, packet.Hex)\n}\n"+
			`answer := []byte(strings.Join(packets, "\n"))`
	}
	const decodedBy = "\nanswer = exercise.Must(%s.DecodeString(strings.Join(strings.Fields(string(answer)), \"\")))"
	packed := strings.Join(strings.Fields(string(message)), "")
	for _, form := range []struct {
		name, code string
		read       func(string) ([]byte, error)
	}{
		{"the message", "", func(string) ([]byte, error) { return message, nil }},
		{"what the message spells in hex", fmt.Sprintf(decodedBy, "hex"), hex.DecodeString},
		{"what the message spells in base64", fmt.Sprintf(decodedBy, "base64.StdEncoding"), base64.StdEncoding.DecodeString},
	} {
		text, err := form.read(packed)
		at := bytes.Index(text, []byte(flag))
		if err != nil || at < 0 {
			continue
		}
		e := &ending{Reads: true, Says: "The flag is part of " + form.name + ".", Code: code + form.code}
		switch {
		case string(text) == flag:
			e.Says = "The flag is " + form.name + "."
		case string(flagShape.Find(text)) == flag:
			e.Code += fmt.Sprintf("\nanswer = regexp.MustCompile(`%s`).Find(answer)", flagShape)
		default:
			e.Code += fmt.Sprintf("\nconst flagStart, flagLength = %d, %d\nanswer = answer[flagStart:][:flagLength]", at, len(flag))
		}
		return e
	}
	return &ending{Code: code + " // Work the flag out from this."}
}

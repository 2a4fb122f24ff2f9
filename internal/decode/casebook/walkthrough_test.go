package casebook

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/chain"
)

func TestTheEndingFindsTheFlagWithinTheMessage(t *testing.T) {
	const flag = "CTF{s3cret}"
	for message, want := range map[string]string{
		flag:                             "answer := last().Message",
		"It is " + flag + "\n":           "regexp",
		"a{b} " + flag:                   "flagStart, flagLength = 5, 11",
		hex.EncodeToString([]byte(flag)): "hex.DecodeString",
		base64.StdEncoding.EncodeToString([]byte("> " + flag)): "base64.StdEncoding",
		strings.ToUpper(flag): "Work the flag out",
	} {
		e := newEnding(saying(message), "last", flag)
		if lessontest.Mentions(t, e.Code, want); e.Reads == (want == "Work the flag out") || strings.Contains(e.Code+e.Says, "s3cret") {
			t.Errorf("%q gave %+v", message, e)
		}
	}
}

func TestFindingsQuoteNothingInAWalkthrough(t *testing.T) {
	got := withoutQuotations([]chain.Finding{{Value: `hex for "s3cret"`}, {Rivals: []string{`"s3crex", with 9 bits of evidence`, "FSK"}}})
	if text := fmt.Sprint(got); strings.Contains(text, "s3cre") || got[0].Value != "hex" || len(got[1].Rivals) != 1 {
		t.Error(text)
	}
}

package check

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/testkit"
)

// holds reports whether these code cells fail for holding flag.
func holds(flag string, cells ...string) bool {
	nb := &notebook.Notebook{}
	for _, source := range cells {
		nb.Cells = append(nb.Cells, notebook.Cell{Type: notebook.Code, Source: source})
	}
	_, err := secrets{secretOf(flag)}.judge("toy", nb)
	return err != nil
}

func TestEveryObviousSpellingOfAFlagIsFound(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		flag := rapid.StringMatching(`[a-zA-Z]{3,5}\{[a-z0-9_ é世?>"\\]{4,30}\}`).Draw(t, "flag")
		runes := []rune(flag)
		cut := rapid.IntRange(1, len(runes)-1).Draw(t, "cut")
		front, back := string(runes[:cut]), string(runes[cut:])
		var escaped, characters, numbers string
		for _, b := range []byte(flag) {
			escaped += fmt.Sprintf(`\x%02x`, b)
		}
		for _, r := range runes {
			characters, numbers = characters+fmt.Sprintf("%q, // next\n", r), numbers+fmt.Sprintf("%d, ", r)
		}
		for _, cells := range [][]string{
			{fmt.Sprintf("%%%%\nsubmit(\"toy\", %q)", flag)},
			{"var f = `" + flag + "`"},
			{`f := "` + escaped + `"`},
			{fmt.Sprintf("f := %+q[4:]", "The "+flag)},
			{fmt.Sprintf("submit(%q +\n(%q))", front, back)},
			{fmt.Sprintf("const b = %q\nvar a string = %q", back, front), "%%\nsubmit(a + b)"},
			{fmt.Sprintf("strings.Join([]string{%q, %q}, ``)", front, back)},
			{fmt.Sprintf("fmt.Sprintf(%q, %q)", front+"%s", back)},
			{fmt.Sprintf("%#v", []byte(flag))},
			{"[]rune{\n" + characters + "}"},
			{"[]rune{" + numbers + "}"},
			{fmt.Sprintf(`unhex("%x")`, flag)},
			{fmt.Sprintf(`unhex("% X")`, flag)},
			{fmt.Sprintf("decode(%q)", base64.StdEncoding.EncodeToString([]byte(flag)))},
			{"// It is " + base64.RawURLEncoding.EncodeToString([]byte(flag)) + "."},
			{"x := 1 // gives " + flag},
			{"/* gives\n" + flag + " */"},
			{"!echo " + flag + " > f"},
			{"%%writefile f\n" + flag},
		} {
			if !holds(flag, cells...) {
				t.Fatalf("%q passes", cells)
			}
		}
	})
}

func TestHonestCodeHoldsNoFlag(t *testing.T) {
	for _, c := range []struct {
		flag, code string
		want       bool
	}{
		{"flag{spectrum}", `at := strings.Index(text, "flag{") // flag{…} ends at "}"`, false},
		{"flag{spectrum}", `show(x, "spectrum"); submit("flag{" + text + "}")`, false},
		{"flag{spectrum}", "regexp.MustCompile(`flag\\{\\w+\\}`)", false},
		{"Waterfall", "%%\nshow.Waterfall(x)", false},
		{"SOS", `filter(x, "SOS sections") // an SOS filter`, false},
		{"SOS", `submit("toy", "SO" + "S")`, true},
		{"\x89PNG\x00", `submit("toy", []byte{0x89, 'P', 'N', 'G', 0})`, true},
	} {
		if got := holds(c.flag, c.code); got != c.want {
			t.Errorf("%s in %s: got %v", c.flag, c.code, got)
		}
	}
}

func FuzzConstants(f *testing.F) {
	f.Add("a := \"x\"\n" + strings.Repeat("a = a + a\n", 80))
	f.Add("'\n\"\\x\n0x99999999999 /* `")
	f.Fuzz(func(t *testing.T, source string) {
		if !holds("flag{fuzzed}", source, `"flag{fuzzed}"`) {
			t.Error("an earlier cell hides the flag")
		}
	})
}

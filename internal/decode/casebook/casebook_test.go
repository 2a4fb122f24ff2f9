package casebook

import (
	"bytes"
	"go/constant"
	"go/scanner"
	"go/token"
	"go/types"
	"html"
	"math/cmplx"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/lessons"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

func text(nb *notebook.Notebook, kinds ...string) string {
	var all strings.Builder
	for _, cell := range nb.Cells {
		if slices.Contains(kinds, cell.Type) {
			all.WriteString(cell.Source + "\n")
		}
	}
	return all.String()
}

func TestEachKindOfCaptureGetsItsOwnSteps(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			path := save(t, "capture", s.signal)
			nb, r := write(t, path, path+".ipynb")
			code, words := text(nb, notebook.Code), text(nb, notebook.Markdown)
			lessontest.Mentions(t, code+words, s.call, `const path = "`+filepath.Base(path)+`"`, "show.Spectrogram(")
			if strings.Contains(code, "Analyse") || strings.Contains(code, "internal/") || r.Text() != "" && strings.Contains(code, r.Text()) {
				t.Errorf("the code does not do the work itself:\n%s", code)
			}
			for _, f := range r.Findings {
				lessontest.Mentions(t, html.UnescapeString(words), append(f.Rivals, f.Value, f.Evidence)...)
			}
			last := nb.Cells[len(nb.Cells)-1]
			if advice := r.Advice(); advice != nil {
				lessontest.Mentions(t, last.Source, advice.Stuck, advice.Try[0].Text, "["+advice.Try[0].Lesson+"](")
			} else if last.Type != notebook.Code || !strings.Contains(last.Source, "show.") {
				t.Errorf("it does not end by showing the message:\n%s", last.Source)
			}
		})
	}
}

func TestEveryLessonThatIsNamedExists(t *testing.T) {
	names, _ := filepath.Glob("steps/*.md")
	count := 0
	for _, name := range names {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, call := range regexp.MustCompile(`«(lesson|link) .*?»`).FindAllString(string(source), -1) {
			for _, named := range regexp.MustCompile(`"(.*?)"`).FindAllStringSubmatch(call, -1) {
				if count++; !slices.ContainsFunc(lessons.All(), func(l lesson.Lesson) bool { return l.Name == named[1] }) {
					t.Errorf("%s names the lesson %s", name, named[1])
				}
			}
		}
	}
	if count < 20 {
		t.Errorf("only %d names were found", count)
	}
}

var hostile = []string{
	"\"); panic(\"x", "`a` ``b`` ```", "a\n%%\n!echo x\n```\n# b", "\r\n//gonb:!echo x", "<script>alert(1)<", "$x$ $$y$$ \\(z\\) \\begin{a}",
	"\xff\xc3(", "\x1b[2J\u202e\u2028", "![a](b) [c](lesson:d) *e* _f_ ~~g~~ | &lt;", "www.example.com a@example.com http:example", "«.Part» %s %!", "\\",
}

// tokens returns a cell's Go with each string emptied, and the strings.
func tokens(source string) (shape string, literals []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, scanner.ScanComments)
	for {
		switch _, kind, literal := s.Scan(); kind {
		case token.EOF:
			return shape, literals
		case token.STRING:
			value, _ := strconv.Unquote(literal)
			shape, literals = shape+`""`, append(literals, value)
		default:
			shape += kind.String() + literal
		}
	}
}

// inert matches a code element in which nothing can start Markdown, HTML, maths or a link.
var inert = regexp.MustCompile(`<code>([\pL\pN ,.-]|&#\d+;)*</code>`)

func TestAHostileNameOrRivalChangesNothingButText(t *testing.T) {
	plain := save(t, "plain", onAir(modem.PSK(4, 0).Map(unpacked(sentence))))
	_, r := write(t, plain, plain+".ipynb")
	book := func(name string) *notebook.Notebook {
		in := open(t, plain)
		in.Path = filepath.Join(filepath.Dir(plain), name)
		r.Findings[0].Rivals = []string{`"` + name}
		return writeResult(t, in, r, plain+".ipynb")
	}
	want := book("plain")
	for _, name := range hostile {
		name = strings.ReplaceAll(name, "/", "")
		nb := book(name)
		if len(nb.Cells) != len(want.Cells) {
			t.Fatalf("%q: %d cells, want %d", name, len(nb.Cells), len(want.Cells))
		}
		code, wantCode := text(nb, notebook.Code), text(want, notebook.Code)
		shape, literals := tokens(code)
		if wantShape, _ := tokens(wantCode); shape != wantShape || !slices.Contains(literals, name) || strings.Count(code, "\n") != strings.Count(wantCode, "\n") {
			t.Errorf("%q changes the code:\n%s", name, nb.Cells[2].Source)
		}
		words := text(nb, notebook.Markdown)
		if inert.ReplaceAllString(words, "") != inert.ReplaceAllString(text(want, notebook.Markdown), "") {
			t.Errorf("%q changes the prose:\n%s", name, words)
		}
		lessontest.Mentions(t, html.UnescapeString(words), "<code>"+terminal.Line(name)+"</code>", `<code>"`+terminal.Line(name)+"</code>")
	}
}

func TestProseIsAlwaysInert(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		in := strings.Join(rapid.SliceOf(rapid.OneOf(rapid.SampledFrom(hostile), rapid.StringN(0, 4, -1), rapid.StringMatching(`[ -~]{0,3}`))).Draw(t, "parts"), "")
		out := prose(in)
		if out == in && !strings.ContainsAny(in, "\n\r`*_~[]<>&$\\#|!@{}") && !strings.Contains(in, "www.") && !strings.Contains(in, ":/") {
			return
		}
		if inert.FindString(out) != out || strings.Contains(out, "www.") || html.UnescapeString(out) != "<code>"+terminal.Line(in)+"</code>" {
			t.Fatalf("%q gives %q", in, out)
		}
	})
}

func TestAMessageThatWouldNotShowIsQuoted(t *testing.T) {
	for payload, want := range map[string]string{"two\nlines, é": "%s", "\x1b[2J": "%q", "a\xffb": "%q", "a\rb": "%q"} {
		if p := (page{Result: decode.Result{Signal: saying(payload)}}); p.Verb() != want {
			t.Errorf("%q: got %s", payload, p.Verb())
		}
	}
}

func saying(message string) decode.Signal {
	return decode.Signal{Chain: &chain.Chain{Offer: chain.Offer{Data: chain.Data{Kind: chain.KindMessage, Message: []byte(message)}}}}
}

func TestALiteralIsShortGo(t *testing.T) {
	for want, step := range map[string]any{
		"identify.Tuning{Offset: -1i, Freq: -0.629143, Up: 1}":                    identify.Tuning{Offset: 1e-16 - 1i, Freq: -0.62914321, Up: 1},
		"identify.Keying{Clock: &bits.Clock{Period: 8}}":                          identify.Keying{Clock: &bits.Clock{Period: 8.0000001}},
		"chain.Vote{Copies: []track.Stretch{{End: 3, Turn: 0.707107+0.707107i}}}": chain.Vote{Copies: []track.Stretch{{End: 3, Turn: cmplx.Sqrt(1i)}}},
		"chain.Demap{Lead: slices.Repeat([]int{8}, 9)}":                           chain.Demap{Lead: slices.Repeat([]int{8}, 9)},
		"chain.Characters{Order: bits.HighFirst, UART: true}":                     chain.Characters{UART: true},
	} {
		if got := (imports{}).source(rounded(reflect.ValueOf(step), 6), false); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestANumberInFullIsExact(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		want := complex(rapid.Float64Range(-1e20, 1e20).Draw(t, "real"), rapid.Float64Range(-1e3, 1e3).Draw(t, "imaginary"))
		v, err := types.Eval(token.NewFileSet(), nil, token.NoPos, imports{}.source(rounded(reflect.ValueOf(want), allDigits), false))
		if err != nil {
			t.Fatal(err)
		}
		re, _ := constant.Float64Val(constant.Real(constant.ToComplex(v.Value)))
		im, _ := constant.Float64Val(constant.Imag(constant.ToComplex(v.Value)))
		if complex(re, im) != want {
			t.Fatalf("%g is written as %s", want, v.Value)
		}
	})
}

func TestNumbersGetAsManyDigitsAsTheResultNeeds(t *testing.T) {
	in := chain.Data{Symbols: [][]complex128{{0.5}}}
	for centre, want := range map[float64]string{0.41234567: "0.412346,", 0.50000001: "0.50000001,"} {
		steps := []chain.Step{chain.LineCode{Centre: centre, Gain: 1}, chain.Demap{Mapping: modem.Constellation{1, -1}}}
		out, err := chain.Run(t.Context(), in, steps...)
		if err != nil {
			t.Fatal(err)
		}
		p := page{imports: imports{}, declared: map[string]int{}}
		if stages, err := p.newStages(t.Context(), "raw", in, &chain.Chain{Offer: chain.Offer{Steps: steps, Data: out}}); err != nil || !strings.Contains(stages[0].Literal, want) {
			t.Errorf("%g is written %s: %v", centre, stages[0].Literal, err)
		}
	}
}

func TestALessonsLinkLeadsToTheNearestCopy(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"my work/02-iq.ipynb", "my work/mine/x", "far/away/x"} {
		lessontest.Write(t, name, "")
	}
	near := Lessons{Files: map[string]string{"iq": "02-iq.ipynb", "gps": "13-gps.ipynb"}, Folders: []string{"nowhere", "my work"}}
	for _, c := range [][3]string{
		{"my work", "iq", "[iq](<02-iq.ipynb>)"}, {"my work/mine", "iq", "[iq](<../02-iq.ipynb>)"}, {"", "iq", "[iq](<my%20work/02-iq.ipynb>)"},
		{"far/away", "gps", "[gps](" + publishedLessons + "13-gps.ipynb)"},
	} {
		if got := near.link(c[0], c[1]); got != c[2] {
			t.Errorf("from %q: got %s, want %s", c[0], got, c[2])
		}
	}
}

func TestThePathWorksFromTheNotebooksFolder(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(root)
	for _, name := range []string{"-", "x", "a/b/c/x", "a/b/y"} {
		lessontest.Write(t, name, name)
	}
	if err := os.Symlink("a/b/c", "link"); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][3]string{
		{"", "x", "x"}, {"", "./-", "./-"}, {"a/", "x", "../x"}, {"a/", root + "/a/b/y", "b/y"}, {"a/b/", "x", root + "/x"},
		{"link/", "a/b/y", "../y"}, {"", "link/../y", "a/b/y"},
	} {
		if got, err := pathFrom(c[0], c[1]); got != c[2] || err != nil {
			t.Errorf("%s from %q: got %s, %v; want %s", c[1], c[0], got, err, c[2])
		}
	}
}

func TestSavedSamplesAreThoseExamined(t *testing.T) {
	noise := testkit.Noise(500, 1)
	for _, s := range []testsignal.Signal{{IQ: noise}, {Real: list.Map(noise, func(v complex128) float64 { return real(v) })}} {
		in, part := open(t, save(t, "noise", s)), decode.Part{Start: 100, End: 400}
		var content bytes.Buffer
		if err := WriteSamples(&content, in.File, part); err != nil {
			t.Fatal(err)
		}
		path := SamplesPath("-", filepath.Join(t.TempDir(), "book.ipynb"))
		lessontest.Write(t, path, content.String())
		saved := open(t, path).File
		got, err := part.Read(saved, 0, 1000)
		if want, _ := part.Read(in.File, 100, 300); err != nil || saved.Complex != (s.IQ != nil) || !slices.Equal(got, want) {
			t.Errorf("%s holds %+v: %v", path, saved.Info, err)
		}
	}
}

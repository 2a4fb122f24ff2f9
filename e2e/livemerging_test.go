//go:build full

package e2e

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/testing/livepage"
)

// mergingCases follow the first lesson's cells. Those that say what they give are run, in both places.
var mergingCases = []struct{ source, gives string }{
	{"const one = 1\nvar two = one + 1\n%%\ntwo = 9", ""},
	{"%%\nfmt.Println(one, two)", "1 2"},
	{"const one = 10\n%%\nfmt.Println(two)", "already declared"},
	{"var zebra = said(\"zebra\")\nvar ant = said(\"ant\")\nfunc said(s string) int { fmt.Print(s, \" \"); return 1 }\n%%\nfmt.Println(zebra + ant)", "ant zebra 2"},
	{"var table []int\nvar filled = func() bool { table = append(table, 7); return true }()", ""},
	{"%%\nfmt.Println(table)", "[7]"},
	{"const (\n\tred = iota\n\tgreen\n\tblue\n)\nvar low, high = 1, 2", ""},
	{"const green = 40\nvar low = -1\n%%\nfmt.Println(red, green, blue, low, high)", "0 40 2 -1 2"},
	{"type box[T any] struct{ v T }\nfunc (b box[T]) String() string { return \"old\" }", ""},
	{"func (b box[T]) String() string { return fmt.Sprint(\"box of \", b.v) }\n%%\nfmt.Println(box[int]{3})", "box of 3"},
	{"func half() int { return missing }", ""},
	{"func main() { fmt.Println(\"my own main\") }", "my own main"},
	{"var noisy = said(\"no main\")", "no main"},
	{"func go1() { fmt.Println(\"by exec\") }\n%exec go1", "by exec"},
	{"import str \"strings\"\nimport \"os\"\n%%\nfmt.Println(str.ToUpper(\"a\"), utf8.RuneLen('é'), cmplx.Abs(3+4i), big.NewInt(6))", "A 2 5 6"},
	{"%%\nsort := []int{2, 1}\nslices.Sort(sort)\nfmt.Println(sort, rand.IntN(1))", "[1 2] 0"},
	{"%%\nfmt.Println(half())", "undefined: missing"},
	{"%%\nfmt.Println(wavee)", "Did you mean wave?"},
	{"%%\nunused := 1", "declared and not used"},
	{"%%\nif true {\n\tfmt.Println(1)", "never closed"},
	{"fmt.Println(1)", "outside any function"},
	{"%%\nshow := 3\nshow.Text(\"a\")", "hides it"},
	{"func pick(x []int) int {\n\treturn x[5]\n}", ""},
	{"%%\nfmt.Println(\"before\")\npick(nil)", "line 2: panic: index out of range [5]"},
	{"%%\nshow.Range(1, 0, 1)", "inside show.Range"},
	{"%%\ndsp.Sine(9, 440, 0)", "looks like hertz"},
	{"%%\nos.Exit(3)", "exit status 3"},
	{"func init_b() { fmt.Print(\"b\") }\nfunc init_a() { fmt.Print(\"a\") }", ""},
	{"%%\nfmt.Println(\"c\")", "abc"},
}

func TestCellsMergeInABrowserAsInGoNB(t *testing.T) {
	t.Parallel()
	nb, records := generated(t, "start", notebook.Blanks), work.Records{}
	code := nb.CodeCells()
	for i, c := range mergingCases {
		edit := work.Edit{Cell: code[len(code)-1], Added: fmt.Sprintf("%02d", i), Source: c.source}
		records["cells/start/"+edit.Added+".json"] = string(must(stored.Work.Encode(edit))(t))
	}
	nb.Apply(records)
	var cells []map[string]string
	last := 0
	for i, c := range nb.Cells {
		if cells = append(cells, map[string]string{"id": strconv.Itoa(i), "type": c.Type, "source": c.Source}); c.Type == notebook.Code {
			last = i
		}
	}
	kernel := offlineLab(t, binary(t)).serve(t).startKernel(t)
	home := servePlainly(t, wholeSite(t)).home
	p := openLive(t, home)
	must(true, livepage.Store(p.tab(), records))(t)
	p.visit(home + pageOf("start"))
	p.await("the cases", livepage.Cell(len(code)+len(mergingCases)-1))

	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for i, c := range mergingCases {
		if c.gives == "" {
			continue
		}
		request := executeRequest(c.source)
		request["metadata"] = map[string]any{"iqbook": map[string]any{"cells": cells, "cell": strconv.Itoa(last + 1 - len(mergingCases) + i)}}
		want, failure := askKernel(t.Context(), kernel, request)
		got := p.runLive(len(code)+i, c.gives)
		inOrder := evaluate[string](p, `[...`+livepage.Cell(len(code)+i)+`.querySelectorAll("[data-text]")].map(box => box.dataset.text).join("\n")`)
		if words(inOrder) != words(want.shown) || got.Failed != (failure != nil) {
			t.Errorf("%s\ngives in a browser\n%s\nand in GoNB\n%s", c.source, inOrder, want.shown)
		}
	}
}

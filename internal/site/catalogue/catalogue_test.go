package catalogue

import (
	"slices"
	"testing"
)

func exporting(names ...string) Package {
	p := Package{Members: map[string]Member{}}
	for _, name := range names {
		p.Members[name] = Member{}
	}
	return p
}

func TestFindChoosesAsGoimportsDoes(t *testing.T) {
	c := Catalogue{Packages: map[string]Package{
		"crypto/rand": exporting("Int", "Read"), "math/rand": exporting("Int", "Intn", "Float64", "Read"), "math/rand/v2": exporting("Int", "IntN", "Float64"),
		"math/bits": exporting("Reverse"), "example.com/pkg/bits": exporting("Reverse", "Pack"), "internal/bits": {},
	}}
	for want, used := range map[string][]string{
		"crypto/rand": {"rand", "Int"}, "math/rand/v2": {"rand", "Int", "Float64"}, "math/rand": {"rand", "Intn"},
		"math/bits": {"bits", "Reverse"}, "example.com/pkg/bits": {"bits", "Reverse", "Pack"}, "": {"rand", "Intn", "IntN"},
	} {
		if got := c.Find(used[0], used[1:]); got != want {
			t.Errorf("%v is in %q, want %q", used, got, want)
		}
	}
	if c.Has("internal/bits") {
		t.Error("a cell can import an internal package")
	}
}

func TestLinkedHasTheRuntimeAndAllThatIsImported(t *testing.T) {
	c := Catalogue{Packages: map[string]Package{
		"runtime": {File: "core"}, "a": {File: "core", Imports: []string{"b"}}, "b": {File: "b", Imports: []string{"runtime"}}, "c": {File: "c"},
	}}
	if linked := c.Linked("a"); !slices.Equal(linked, []string{"a", "b", "runtime"}) || !slices.Equal(c.Files(linked), []string{"b", "core"}) {
		t.Errorf("a needs %v, in %v", linked, c.Files(linked))
	}
}

package workspace

import (
	"path/filepath"
	"testing"
)

func FuzzAHandoutNamesNothingOutsideItsFolder(f *testing.F) {
	f.Add([]byte(`{"version": 1, "lessons": {"a": {"captures": {"captures/a": ""}}}, "course": [{"name": "a", "notebook": "01-a.ipynb"}], "pages": ["a.md"]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		h, err := DecodeHandout("", data)
		if err != nil {
			return
		}
		names := h.PageNames
		for _, l := range h.Course {
			names = append(names, l.Name, l.Notebook)
			for name := range h.Lessons[l.Name].Captures {
				names = append(names, name)
			}
		}
		for _, name := range names {
			if !filepath.IsLocal(name) {
				t.Errorf("it names %q", name)
			}
		}
	})
}

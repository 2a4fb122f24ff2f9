package parcel

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

// zipped makes an archive whose every file holds "data", and whose headers say what change leaves in them.
func zipped(t testing.TB, change func(*zip.FileHeader), names ...string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range names {
		header := &zip.FileHeader{Name: name, CRC32: crc32.ChecksumIEEE([]byte("data")), CompressedSize64: 4, UncompressedSize64: 4}
		if change != nil && name != HandoutPath {
			change(header)
		}
		w, err := archive.CreateRaw(header)
		if err == nil {
			_, err = w.Write([]byte("data"))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func openWhole(data []byte) (*Parcel, error) {
	p, err := Open("x.zip", bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	for _, name := range p.Names() {
		if _, err := p.Read(name); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func written(t testing.TB, label Label) []byte {
	var file bytes.Buffer
	if err := Write(&file, label, []File{{HandoutPath, []byte("{}")}, {"notes/é.md", []byte("mine")}}, []byte("work")); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	label := Label{Handin, time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC), "Ada", "ada"}
	p, err := openWhole(written(t, label))
	if err != nil {
		t.Fatal(err)
	}
	notes, _ := p.Read("notes/é.md")
	work, _ := p.Work()
	if p.Label != label || len(p.Names()) != 2 || string(notes) != "mine" || string(work) != "work" {
		t.Errorf("read %+v, %q, %q and %q", p.Label, p.Names(), notes, work)
	}
	for _, files := range [][]File{{{Name: "../x"}}, {{Name: "a"}, {Name: "A"}}, {{Name: "a"}, {Name: "a"}}} {
		var file bytes.Buffer
		if err := Write(&file, label, files, nil); err == nil || file.Len() > 0 {
			t.Errorf("%v was written", files)
		}
	}
}

func TestRefused(t *testing.T) {
	sized := func(size uint64) func(*zip.FileHeader) {
		return func(h *zip.FileHeader) { h.UncompressedSize64 = size }
	}
	many := make([]string, MostFiles+1)
	for i := range many {
		many[i] = fmt.Sprint(i)
	}
	for i, c := range []struct {
		data []byte
		want string
	}{
		{nil, "not a zip"},
		{written(t, Label{Kind: Handin})[:200], "cut short"},
		{written(t, Label{Kind: "gift"}), "neither"},
		{zipped(t, nil, HandoutPath, "../x"), "leave its folder"},
		{zipped(t, nil, HandoutPath, `a\..\..\x`), "leave its folder"},
		{zipped(t, nil, HandoutPath, "/x"), "leave its folder"},
		{zipped(t, nil, HandoutPath, "C:/x"), "leave its folder"},
		{zipped(t, nil, HandoutPath, "a", "a"), "twice"},
		{zipped(t, nil, HandoutPath, "a", "A"), "one name"},
		{zipped(t, nil, HandoutPath, "a", "a/b"), "one name"},
		{zipped(t, nil, HandoutPath, ".iqboo\u212a/x"), "one name"},
		{zipped(t, sized(LargestFile+1), HandoutPath, "a"), "a file may have"},
		{zipped(t, sized(1<<63), HandoutPath, "a"), "a file may have"},
		{zipped(t, sized(2), HandoutPath, "a"), "damaged"},
		{zipped(t, sized(9), HandoutPath, "a"), "damaged"},
		{zipped(t, func(h *zip.FileHeader) { h.CRC32++ }, HandoutPath, "a"), "damaged"},
		{zipped(t, nil, many...), "files"},
		{zipped(t, nil, "a/"+HandoutPath, "b/"+HandoutPath), "several"},
		{zipped(t, nil, "ada.zip"), "holds zip files"},
		{zipped(t, nil, "essay.txt"), "no workspace"},
	} {
		if _, err := openWhole(c.data); err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), "x.zip ") {
			t.Errorf("case %d: got %v, want %q", i, err, c.want)
		}
	}
}

func TestTheSumIsCapped(t *testing.T) {
	err := checkTogether([]string{"a", "b", "c"}, func(string) int64 { return LargestFile })
	p, _ := openWhole(zipped(t, nil, HandoutPath))
	p.spent = LargestSum
	if _, byHand := p.Read(HandoutPath); err == nil || byHand == nil {
		t.Errorf("got %v and %v", err, byHand)
	}
}

func TestMadeByHand(t *testing.T) {
	link := func(h *zip.FileHeader) {
		if strings.HasSuffix(h.Name, "link") {
			h.SetMode(fs.ModeSymlink)
		}
	}
	fromZip, err := openWhole(zipped(t, link, "a/b/"+HandoutPath, `a\b\x`, "a/b/link", "a/b/nul", "__MACOSX/a/b/"+HandoutPath, "a/other"))
	if err != nil {
		t.Fatal(err)
	}
	fromFolder, err := OpenFolder("x", fstest.MapFS{"a/" + HandoutPath: {}, "a/x": {}, "a/link": {Mode: fs.ModeSymlink}, "a/nul": {}})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []*Parcel{fromZip, fromFolder} {
		if p.Kind != "" || !slices.Equal(p.Names(), []string{HandoutPath, "x"}) || !slices.Equal(p.Skipped, []string{"link", "nul"}) {
			t.Errorf("found %q, and skipped %q", p.Names(), p.Skipped)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(written(f, Label{Kind: Handout}))
	f.Add(zipped(f, nil, "a/"+HandoutPath, `a\b`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := openWhole(data); err == nil && slices.ContainsFunc(p.Names(), func(name string) bool { return !filepath.IsLocal(name) }) {
			t.Errorf("one of %q leaves its folder", p.Names())
		}
	})
}

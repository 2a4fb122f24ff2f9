package live

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func TestOnlyThePinnedArchiveIsTaken(t *testing.T) {
	var archive bytes.Buffer
	packed := gzip.NewWriter(&archive)
	files := tar.NewWriter(packed)
	content := fstest.MapFS{"package/dist/a.js": {Data: []byte("script")}, "package/LICENSE": {Data: []byte("terms")}}
	if err := errors.Join(files.AddFS(content), files.Close(), packed.Close()); err != nil {
		t.Fatal(err)
	}
	registry := httptest.NewServer(http.FileServerFS(fstest.MapFS{"@some/one/-/one-1.0.0.tgz": {Data: archive.Bytes()}}))
	defer registry.Close()
	sum := sha512.Sum512(archive.Bytes())
	checksum := "sha512-" + base64.StdEncoding.EncodeToString(sum[:])

	script, licence, err := library{"@some/one", "1.0.0", "dist/a.js", checksum}.download(t.Context(), registry.URL+"/")
	if string(script) != "script" || string(licence) != "terms" || err != nil {
		t.Errorf("got %q and %q, %v", script, licence, err)
	}
	for phrase, l := range map[string]library{
		"another file": {"@some/one", "1.0.0", "dist/a.js", "sha512-other"},
		"404":          {"@some/one", "2.0.0", "dist/a.js", checksum},
		"has no b.js":  {"@some/one", "1.0.0", "b.js", checksum},
	} {
		_, _, err := l.download(t.Context(), registry.URL)
		lessontest.Fails(t, err, phrase)
	}
}

func TestOurScriptsImportOnlyWhatIsPinned(t *testing.T) {
	names, _ := fs.Glob(web, "web/*.js")
	imports := 0
	for _, name := range names {
		script, _ := web.ReadFile(name)
		for _, found := range packageImport.FindAllSubmatch(script, -1) {
			if imports++; !strings.Contains(pinned, "\n"+string(found[2])+" ") {
				t.Errorf("%s imports %s", name, found[2])
			}
		}
	}
	const script, want = "import { a } from '@b/c';\nimport d from \"./e.js\";", "import { a } from \"./npm-b-c.js\";\nimport d from \"./e.js\";"
	if got := importFiles([]byte(script)); imports == 0 || string(got) != want {
		t.Errorf("found %d imports, and rewrote them as %s", imports, got)
	}
}

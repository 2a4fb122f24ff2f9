package walkthrough

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/stored"
)

// manifest is the content of ManifestFile.
type manifest struct {
	Name     string   `json:"name"`
	Captures []string `json:"captures"` // in capturesFolder; a transmitter writes the first
	Flag     string   `json:"flag_sha256"`
}

// longestName fits a column of a gradebook.
const longestName = 40

var (
	// A plain name is safe in a file's name, an address, a command and a Go string.
	plainName = regexp.MustCompile(fmt.Sprintf(`^[a-z][a-z0-9-]{0,%d}$`, longestName-1))
	plainFile = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.+=,@-]{0,199}$`)
	digest    = regexp.MustCompile(`^[0-9a-f]{64}$`)
)

// takenFiles are what a workspace itself keeps among its captures.
var takenFiles = []string{path.Base(answers.Path), "your-turn"}

func (m *manifest) Check() error {
	switch {
	case !plainName.MatchString(m.Name):
		return fmt.Errorf("the name %q is not up to %d small letters, digits and hyphens, with a letter first", m.Name, longestName)
	case !digest.MatchString(m.Flag):
		return errors.New("flag_sha256 is not 64 hex digits in lower case")
	case len(m.Captures) == 0:
		return errors.New("it lists no captures")
	}
	taken := slices.Clone(takenFiles)
	for _, file := range m.Captures {
		if !plainFile.MatchString(file) {
			return fmt.Errorf("the capture %q is not the plain name of a file in %s/", file, capturesFolder)
		}
		if slices.Contains(taken, strings.ToLower(file)) {
			return fmt.Errorf("the name %q is taken, and cannot be that of a capture", file)
		}
		taken = append(taken, strings.ToLower(file))
	}
	return nil
}

func readManifest(dir string) (m manifest, err error) {
	data, err := readFile(dir, ManifestFile)
	if err != nil {
		return m, err
	}
	err = stored.Walkthrough.Decode(filepath.Join(dir, ManifestFile), []byte(data), &m, "mend it as docs/walkthroughs.md describes")
	return m, err
}

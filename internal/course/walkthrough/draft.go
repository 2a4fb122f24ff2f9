package walkthrough

import (
	_ "embed" // for the workflow
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// WorkflowFile checks the folder on GitHub.
const WorkflowFile = ".github/workflows/check.yml"

//go:embed check.yml
var workflow string

const gitignore = `# Outputs and progress hold the flag. All that you write in lesson.ipynb is also in lesson.md.
*.ipynb
.ipynb_checkpoints/
.iqbook/
/captures/answers.json
/site/
/check.xml
`

// Draft is a new walkthrough, while its files are written.
type Draft struct {
	Name string

	dir, flag string
	course    []lesson.Lesson
	captures  []string
	written   []string // paths, each after its folder
}

// Start refuses a folder that holds anything. The name is the folder's, made plain and unlike any in the course.
func Start(dir, flag string, course []lesson.Lesson) (*Draft, error) {
	switch entries, err := os.ReadDir(dir); {
	case len(entries) > 0:
		return nil, fmt.Errorf("%s already holds %s, and nothing is overwritten; name a new or empty folder", dir, entries[0].Name())
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot use %s as a folder: %w", dir, errors.Unwrap(err))
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	d := &Draft{Name: plainOf(filepath.Base(absolute)), dir: dir, flag: flag, course: course}
	if !plainName.MatchString(d.Name) || d.givesAway(d.Name) {
		d.Name = "walkthrough"
	}
	if slices.ContainsFunc(course, func(l lesson.Lesson) bool { return l.Name == d.Name }) {
		d.Name = "my-" + d.Name
	}
	return d, nil
}

var (
	notInName = regexp.MustCompile(`[^a-z0-9]+`)
	notInFile = regexp.MustCompile(`[^A-Za-z0-9_.+=,@-]+`)
)

func plainOf(folder string) string {
	name := strings.Trim(notInName.ReplaceAllString(strings.ToLower(folder), "-"), "-")
	if name != "" && name[0] <= '9' {
		name = "my-" + name
	}
	return strings.TrimRight(name[:min(len(name), longestName)], "-")
}

// givesAway reports whether a name spells the flag.
func (d *Draft) givesAway(name string) bool {
	letters := func(text string) string { return notInName.ReplaceAllString(strings.ToLower(text), "") }
	return letters(d.flag) != "" && strings.Contains(letters(name), letters(d.flag))
}

// AddCapture writes a capture, and returns its path. It keeps the file's name if it can, as that may tell a format.
func (d *Draft) AddCapture(file string, write func(io.Writer) error) (string, error) {
	file = notInFile.ReplaceAllString(file, "_")
	stem := func(file string) string { return strings.ToLower(strings.TrimSuffix(file, filepath.Ext(file))) }
	// By its stem, so that both files of a pair are renamed or neither.
	taken := slices.ContainsFunc(takenFiles, func(other string) bool { return stem(other) == stem(file) })
	for _, l := range d.course {
		taken = taken || slices.ContainsFunc(l.Captures, func(c lesson.Capture) bool { return stem(c.File) == stem(file) })
	}
	if taken || !plainFile.MatchString(file) || d.givesAway(stem(file)) {
		file = d.Name + "-capture" + filepath.Ext(file)
	}
	d.captures = append(d.captures, file)
	return filepath.Join(d.dir, capturesFolder, file), d.write(filepath.Join(capturesFolder, file), write)
}

// Finish writes the rest of the folder.
func (d *Draft) Finish(source string) error {
	m := manifest{Name: d.Name, Captures: d.captures, Flag: answers.Digest([]byte(d.flag))}
	if err := m.Check(); err != nil {
		return err
	}
	data, err := stored.Walkthrough.Encode(m)
	if err != nil {
		return err
	}
	for name, text := range map[string]string{SourceFile: source, ManifestFile: string(data), WorkflowFile: workflow, ".gitignore": gitignore} {
		if err := d.write(name, func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
			return err
		}
	}
	d.written = nil
	return nil
}

// Discard removes what was written, unless the draft was finished.
func (d *Draft) Discard() {
	for _, path := range slices.Backward(d.written) {
		_ = os.Remove(path)
	}
}

func (d *Draft) write(name string, content func(io.Writer) error) error {
	path := filepath.Join(d.dir, name)
	if err := d.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	d.written = append(d.written, path)
	return errors.Join(content(file), file.Close())
}

func (d *Draft) makeFolder(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := d.makeFolder(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	d.written = append(d.written, dir)
	return nil
}

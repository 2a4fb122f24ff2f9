// Package workshop makes a workspace with personal flags for each of a
// teacher's participants, and grades what they submit.
package workshop

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// What a workshop's folder holds.
const (
	participantsDir = "participants"
	sharedDir       = "shared"
	teacherDir      = "teacher"
	registerPath    = teacherDir + "/secret.json"
)

const secretBytes = 32

var errNoWorkshop = errors.New("no workshop")

// register is the teacher's record of a workshop, and all that grading trusts.
type register struct {
	Secret       []byte             `json:"secret"`
	Solutions    bool               `json:"solutions"`
	Lessons      map[string]edition `json:"lessons"`
	Participants []*participant     `json:"participants"`
	Removed      []*participant     `json:"removed,omitempty"` // kept so that their folders and flags stay theirs
	CTFd         string             `json:"ctfd,omitempty"`    // the SHA-256 of that file, as we last wrote it

	dir string
}

// edition is what is the same for everyone in a lesson.
type edition struct {
	Notebooks []string          `json:"notebooks"`        // the fingerprint of each that was handed out
	Shared    map[string]string `json:"shared,omitempty"` // the SHA-256 of each shared capture
}

type participant struct {
	Name    string            `json:"name"`
	Folder  string            `json:"folder"` // within participantsDir
	Lessons map[string]issued `json:"lessons"`

	Email    string   `json:"email,omitempty"`
	ID       string   `json:"id,omitempty"`
	Formerly []string `json:"formerly,omitempty"` // their earlier names
	Renamed  bool     `json:"renamed,omitempty"`  // by the teacher, so that a roster with an earlier name does not bring it back
}

func (p *participant) path() string { return participantsDir + "/" + p.Folder }

// issued describes the personal captures of one lesson. It is stored because
// another version of Go may give a picture other bytes.
type issued struct {
	Answer   string            `json:"answer,omitempty"` // the digest of the lesson's own answer, as last made
	Proofs   []string          `json:"proofs,omitempty"` // of that answer, each time that it differed
	Captures map[string]string `json:"captures"`         // the SHA-256 of each, by its name in the workspace
}

func newRegister(dir string) *register {
	r := &register{Secret: make([]byte, secretBytes), Lessons: map[string]edition{}, dir: dir}
	_, _ = rand.Read(r.Secret) // it never fails
	return r
}

// loadRegister returns errNoWorkshop only if no one's flags depend on a secret.
func loadRegister(dir string) (*register, error) {
	const wayOut = "restore it from a backup, or start a new workshop in another folder"
	r := &register{dir: dir}
	path := r.path(registerPath)
	err := stored.Register.Load(path, r, wayOut)
	if errors.Is(err, fs.ErrNotExist) {
		if entries, _ := os.ReadDir(r.path(participantsDir)); slices.ContainsFunc(entries, fs.DirEntry.IsDir) {
			return nil, fmt.Errorf("%s is missing, and the flags in %s cannot be made or graded without that secret; %s", path, r.path(participantsDir), wayOut)
		}
		return nil, errNoWorkshop
	} else if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return nil, fmt.Errorf("cannot read the teacher's secret: %w", err)
	}
	return r, err
}

// existingRegister is for the commands that cannot start a workshop.
func existingRegister(dir string) (*register, error) {
	r, err := loadRegister(dir)
	if errors.Is(err, errNoWorkshop) {
		return nil, fmt.Errorf("%s is not a workshop, as it has no %s; give --dir the folder that `workshop new` made", dir, registerPath)
	}
	return r, err
}

func (r *register) Check() error {
	unusable := func(p *participant) bool { return p == nil || p.Lessons == nil || !folderName.MatchString(p.Folder) }
	if len(r.Secret) != secretBytes || len(r.Lessons) == 0 || slices.ContainsFunc(r.everyone(), unusable) {
		return errors.New("its secret, its lessons or a participant cannot be used")
	}
	return nil
}

func (r *register) path(name string) string { return filepath.Join(r.dir, filepath.FromSlash(name)) }

func (r *register) save() error {
	data, err := stored.Register.Encode(r)
	if err != nil {
		return err
	}
	return r.writePrivate(registerPath, data)
}

// writePrivate needs the teacher's lock.
func (r *register) writePrivate(name string, data []byte) error {
	if err := atomicfile.Write(r.path(name), data); err != nil {
		return err
	}
	return os.Chmod(r.path(name), 0o600)
}

// offered returns the workshop's lessons, in the order of the course.
func (r *register) offered(course []lesson.Lesson) ([]lesson.Lesson, error) {
	var unknown []string
	for name := range r.Lessons {
		if !slices.ContainsFunc(course, func(l lesson.Lesson) bool { return l.Name == name }) {
			unknown = append(unknown, name)
		}
	}
	if slices.Sort(unknown); unknown != nil {
		return nil, fmt.Errorf("the workshop has lessons that this iqbook lacks (%s); use the release that made it, or a later one", strings.Join(unknown, ", "))
	}
	return r.commonHandout().Offered(course), nil
}

// commonHandout is the part of a handout that is the same for everyone.
func (r *register) commonHandout() *workspace.Handout {
	h := &workspace.Handout{Solutions: r.Solutions, Lessons: map[string]workspace.HandoutLesson{}}
	for name, e := range r.Lessons {
		h.Lessons[name] = workspace.HandoutLesson{Notebooks: e.Notebooks}
	}
	return h
}

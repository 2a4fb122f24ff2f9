package workshop

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// CTFdPath is where, in a workshop's folder, [New] writes the challenges for CTFd.
const CTFdPath = teacherDir + "/ctfd-challenges.csv"

type ctfdFlag struct {
	Type    string `json:"type"`
	Content string `json:"content"`
	Data    string `json:"data"`
}

// writeCTFd writes what CTFd's CSV import takes. That passes every column but
// flags and type to its challenge model, so there can be no other, and no
// byte-order mark; flags must be JSON to say that their case does not matter.
func (m *maker) writeCTFd() error {
	rows := [][]string{{"name", "description", "category", "value", "type", "state", "max_attempts", "flags"}}
	for _, c := range challengesOf(m.lessons...) {
		flags, state := []ctfdFlag{}, "visible"
		points := "100"
		if c.goal == progress.YourTurn {
			points = "200"
		}
		description := fmt.Sprintf("Open `%s` in your workspace, and submit the flag that `%s` carries.",
			m.notebooks[c.lesson.Name].Name, slices.Max(slices.Collect(maps.Keys(c.captures()))))
		if c.fixed() {
			state = "hidden"
			m.say("In the file for CTFd, %s is a hidden challenge with no flag, as iqbook knows only its hash. Add the flag there, and make it visible.", c.name())
		} else {
			for _, p := range m.Participants {
				flags = append(flags, ctfdFlag{"static", m.signal(p, c).Message, "case_insensitive"})
			}
		}
		list, err := json.Marshal(flags)
		if err != nil {
			return err
		}
		rows = append(rows, []string{c.name(), description, c.lesson.Name, points, "standard", state, "0", string(list)})
	}
	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(rows); err != nil {
		return err
	}
	return m.replaceCTFd(file.Bytes())
}

// replaceCTFd keeps a teacher's edits: in place if we have nothing new, and otherwise aside.
func (m *maker) replaceCTFd(data []byte) error {
	earlier := m.CTFd
	m.CTFd = answers.Digest(data)
	found, err := workspace.HashFile(m.path(CTFdPath))
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case m.CTFd == found, m.CTFd == earlier:
		return nil
	case found != earlier:
		aside, err := atomicfile.SetAside(m.path(CTFdPath))
		if err != nil {
			return err
		}
		m.say("Your edited %s is now %s", CTFdPath, aside)
	}
	return m.writePrivate(CTFdPath, data)
}

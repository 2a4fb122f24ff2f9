// Package notebook turns a lesson.md into a Jupyter notebook, and reads and
// writes as much of the notebook format as iqbook needs.
package notebook

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
)

// Cell types.
const (
	Markdown = "markdown"
	Code     = "code"
)

// Notebook is a notebook in format 4. Metadata that iqbook has no use for is dropped.
type Notebook struct {
	Lesson   string // empty unless it was generated from one
	Language string // as its metadata states, in lower case; may be empty
	Edition  string // of an author's notebook: what identifies the files that it was made from
	Cells    []Cell
}

// Cell is one cell of a notebook.
type Cell struct {
	Type     string
	Source   string
	Figures  *int   // how many it must draw, or nil where it does not say
	Exercise string // the exercise that it holds, if any
	Spoiler  bool   // its figure gives the flag away
	Folded   bool   // its source starts hidden
	Count    *int   // Jupyter's execution count, or nil if it has not run
	Outputs  []Output
	// Attachments are the pictures pasted into prose: by name, then by media type, in base64.
	Attachments map[string]map[string]json.RawMessage
}

// The fields of these types are in alphabetical order, as Jupyter writes them.
type (
	notebookJSON struct {
		Cells    []cellJSON `json:"cells"`
		Metadata struct {
			Iqbook struct {
				Edition string `json:"edition,omitempty"`
				Lesson  string `json:"lesson"`
			} `json:"iqbook,omitzero"`
			Kernel struct {
				DisplayName string `json:"display_name"`
				Language    string `json:"language"`
				Name        string `json:"name"`
			} `json:"kernelspec"`
			Language struct {
				Name string `json:"name"`
			} `json:"language_info"`
		} `json:"metadata"`
		Major int `json:"nbformat"`
		Minor int `json:"nbformat_minor"`
	}
	cellJSON struct {
		Attachments map[string]map[string]json.RawMessage `json:"attachments,omitempty"`
		Type        string                                `json:"cell_type"`
		Count       json.RawMessage                       `json:"execution_count,omitempty"`
		ID          string                                `json:"id"`
		Metadata    struct {
			Iqbook struct {
				Exercise string `json:"exercise,omitempty"`
				Figures  *int   `json:"figures,omitempty"`
				Spoiler  bool   `json:"spoiler,omitempty"`
			} `json:"iqbook,omitzero"`
			Jupyter struct {
				SourceHidden bool `json:"source_hidden"`
			} `json:"jupyter,omitzero"`
		} `json:"metadata"`
		Outputs []Output `json:"outputs,omitzero"`
		Source  lines    `json:"source"`
	}
)

// Decode reads an .ipynb file's content. The caller adds the file's name to its error.
func Decode(data []byte) (*Notebook, error) {
	var file notebookJSON
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte(byteOrderMark)), &file); err != nil {
		return nil, fmt.Errorf("is not a Jupyter notebook, or is damaged (%w)", err)
	}
	if file.Major != 0 && file.Major != 4 {
		return nil, fmt.Errorf("has notebook format %d, and 4 is needed; open it in JupyterLab and save it again", file.Major)
	}
	if file.Major == 0 || file.Cells == nil {
		return nil, errors.New("is JSON, but not a Jupyter notebook")
	}
	nb := &Notebook{Lesson: file.Metadata.Iqbook.Lesson, Edition: file.Metadata.Iqbook.Edition, Language: file.language()}
	for i, c := range file.Cells {
		if c.Type != Markdown && c.Type != Code && c.Type != "raw" {
			return nil, fmt.Errorf("is damaged: cell %d has the unknown type %q", i+1, c.Type)
		}
		cell := Cell{Type: c.Type, Source: string(c.Source), Outputs: c.Outputs, Attachments: c.Attachments, Folded: c.Metadata.Jupyter.SourceHidden,
			Figures: c.Metadata.Iqbook.Figures, Exercise: c.Metadata.Iqbook.Exercise, Spoiler: c.Metadata.Iqbook.Spoiler}
		if c.Count != nil && json.Unmarshal(c.Count, &cell.Count) != nil {
			return nil, fmt.Errorf("is damaged: the execution count of cell %d is not a number", i+1)
		}
		nb.Cells = append(nb.Cells, cell)
	}
	return nb, nil
}

func (f *notebookJSON) language() string {
	switch m := f.Metadata; {
	case m.Kernel.Language != "":
		return strings.ToLower(m.Kernel.Language)
	case m.Language.Name != "":
		return strings.ToLower(m.Language.Name)
	case m.Kernel.Name == toolchain.KernelName, m.Kernel.Name == "gonb":
		return "go"
	default:
		return strings.ToLower(m.Kernel.Name)
	}
}

// Encode returns the notebook in format 4.5, for our kernel, laid out as Jupyter saves it.
func (nb *Notebook) Encode() ([]byte, error) {
	file := notebookJSON{Major: 4, Minor: 5, Cells: []cellJSON{}}
	file.Metadata.Iqbook.Lesson, file.Metadata.Iqbook.Edition = nb.Lesson, nb.Edition
	file.Metadata.Kernel.Name = toolchain.KernelName
	file.Metadata.Kernel.DisplayName = toolchain.KernelDisplayName
	file.Metadata.Kernel.Language = "go"
	file.Metadata.Language.Name = "go"
	seen := map[string]int{}
	for _, cell := range nb.Cells {
		// An id follows its cell's content, so that a new cell changes no other in a diff.
		sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", seen[cell.Source], cell.Source))
		seen[cell.Source]++
		c := cellJSON{Type: cell.Type, ID: hex.EncodeToString(sum[:6]), Source: lines(cell.Source), Attachments: cell.Attachments}
		if cell.Type == Code {
			c.Metadata.Iqbook.Figures, c.Metadata.Iqbook.Exercise, c.Metadata.Iqbook.Spoiler = cell.Figures, cell.Exercise, cell.Spoiler
			c.Metadata.Jupyter.SourceHidden = cell.Folded
			c.Outputs = append([]Output{}, cell.Outputs...)
			c.Count = json.RawMessage("null")
			if cell.Count != nil {
				c.Count = fmt.Append(nil, *cell.Count)
			}
		}
		file.Cells = append(file.Cells, c)
	}
	return marshal(file, " ")
}

// ClearOutputs leaves the notebook as if it had never run.
func (nb *Notebook) ClearOutputs() {
	for i := range nb.Cells {
		nb.Cells[i].Count, nb.Cells[i].Outputs = nil, nil
	}
}

// Fingerprint is a hash of the cells' types and sources: of what a learner
// writes, and not of what Jupyter adds. Empty cells do not count, because
// Shift-Enter on the last cell appends one.
func (nb *Notebook) Fingerprint() string {
	hash := sha256.New()
	for _, cell := range nb.Cells {
		if cell.Source != "" {
			fmt.Fprintf(hash, "%s %d\n%s", cell.Type, len(cell.Source), cell.Source)
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// lines is text, which the format stores as a string or as a list of lines.
type lines string

func (l lines) MarshalJSON() ([]byte, error) {
	list := []string{}
	for line := range strings.Lines(string(l)) {
		list = append(list, line)
	}
	return marshal(list, "")
}

func (l *lines) UnmarshalJSON(data []byte) error {
	var list []string
	if json.Unmarshal(data, &list) == nil {
		*l = lines(strings.Join(list, ""))
		return nil
	}
	return json.Unmarshal(data, (*string)(l))
}

// marshal is json.MarshalIndent that leaves <, > and & readable.
func marshal(v any, indent string) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(v)
	return buffer.Bytes(), err
}

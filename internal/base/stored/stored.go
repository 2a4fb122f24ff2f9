// Package stored reads and writes the JSON files that iqbook keeps. Each is an
// object whose field "version" numbers its format, so that one from a newer
// iqbook is never taken for a damaged one.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
)

// Format is a kind of file.
type Format struct {
	Name    string
	Version int // the one that we write; we read all up to it
}

// The formats. Raise a version only if an older iqbook would misread the file: a new field needs none.
var (
	State     = Format{"state.json", 1}
	Answers   = Format{"answers.json", 1}
	Outline   = Format{"course.json", 1}
	Progress  = Format{"progress/", 1}
	Handout   = Format{"workshop.json", 1}
	Register  = Format{"secret.json", 1}
	Logins    = Format{"hub.json", 1}
	Place     = Format{"place.json", 1}
	Work      = Format{"browser work", 1}
	Parcel    = Format{"iqbook.json", 1}
	Collected = Format{"collected/", 1}

	Walkthrough = Format{"walkthrough.json", 1}
	Authoring   = Format{"authoring.json", 1}

	Formats = []Format{State, Answers, Outline, Progress, Handout, Register, Logins, Place, Work, Parcel, Collected, Walkthrough, Authoring}
)

// Why a file that could be read cannot be used.
var (
	ErrNewer   = errors.New("update iqbook")
	ErrDamaged = errors.New("damaged")
)

// Load is [Format.Decode] for the file at path. One that cannot be read gives the error of os.ReadFile.
func (f Format) Load(path string, into any, wayOut string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return f.Decode(path, data, into, wayOut)
}

// Decode fills the struct that into points to, and calls its method `Check() error` if it has one.
// Its error names the file, and is ErrNewer, or else ErrDamaged and ends with wayOut.
func (f Format) Decode(name string, data []byte, into any, wayOut string) error {
	var header struct{ Version int } // read alone, since a later format may change all the rest
	err := json.Unmarshal(data, &header)
	switch {
	case header.Version > f.Version:
		return fmt.Errorf("%s has format version %d, and this iqbook reads up to %d; %w", name, header.Version, f.Version, ErrNewer)
	case err == nil && header.Version < 1:
		err = errors.New("it has no version")
	case err == nil:
		err = json.Unmarshal(data, into)
	}
	if content, can := into.(interface{ Check() error }); can && err == nil {
		err = content.Check()
	}
	if err != nil {
		return fmt.Errorf("%s is %w: %w; %s", name, ErrDamaged, err, wayOut)
	}
	return nil
}

// Encode returns the file that holds the version, and then the fields of a struct.
func (f Format) Encode(content any) ([]byte, error) {
	fields, err := json.Marshal(content)
	if err != nil {
		return nil, err
	}
	object := fmt.Appendf(nil, `{"version":%d`, f.Version)
	if string(fields) != "{}" {
		object = append(object, ',')
	}
	var file bytes.Buffer
	err = json.Indent(&file, append(object, fields[1:]...), "", "  ")
	return append(file.Bytes(), '\n'), err
}

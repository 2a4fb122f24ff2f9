package convert

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// sigmfVersion is that of the specification that the metadata follows.
const sigmfVersion = "1.2.2"

// The bounds that SigMF's schema sets.
const leastSigMFRate, mostSigMFHertz = 1, 1e12

func checkForSigMF(s datatype.Signal) error {
	switch {
	case s.Rate != 0 && (s.Rate < leastSigMFRate || s.Rate > mostSigMFHertz):
		return fmt.Errorf("SigMF allows a rate from 1 to 1e12, not %g; give another with --rate, or write raw samples", s.Rate)
	case s.Center != nil && math.Abs(*s.Center) > mostSigMFHertz:
		return fmt.Errorf("SigMF allows a tuning of up to 1e12 Hz, not %g; write WAV or raw samples", *s.Center)
	}
	return nil
}

func sigmfMetadata(s datatype.Signal) []byte {
	type object = map[string]any
	global := object{"core:datatype": s.String(), "core:version": sigmfVersion, "core:num_channels": s.Channels, "core:recorder": "iqbook"}
	if s.Rate != 0 {
		global["core:sample_rate"] = s.Rate
	}
	segment := object{"core:sample_start": 0}
	if s.Center != nil {
		segment["core:frequency"] = *s.Center
	}
	text, _ := json.MarshalIndent(struct { // the numbers are finite
		Global      object   `json:"global"`
		Captures    []object `json:"captures"`
		Annotations []object `json:"annotations"`
	}{global, []object{segment}, []object{}}, "", "    ")
	return append(text, '\n')
}

// archive is a POSIX tar of one recording, in a folder of its name. The
// metadata comes first, so that a copy that is cut off can still be read.
type archive struct {
	name     string
	metadata []byte
	time     time.Time
}

const tarBlock = 512

func newArchive(stem string, s datatype.Signal) archive {
	// A short name keeps each extended header within one block, whatever size it states.
	name := filepath.Base(stem)
	if len(name) > 100 || strings.Trim(name, "./") == "" {
		name = "recording"
	}
	return archive{name: name, metadata: sigmfMetadata(s), time: time.Now().Truncate(time.Second)}
}

func (a archive) Head(size int64) ([]byte, error) {
	var head bytes.Buffer
	w := tar.NewWriter(&head)
	entry := func(extension string, size int64) *tar.Header {
		return &tar.Header{
			Name: a.name + "/" + a.name + extension, Size: size, Mode: 0o644, ModTime: a.time, Format: tar.FormatPAX,
			// A size over 8 GiB needs an extended header, so there always is one.
			PAXRecords: map[string]string{"comment": "SigMF"},
		}
	}
	if err := w.WriteHeader(entry(".sigmf-meta", int64(len(a.metadata)))); err != nil {
		return nil, err
	}
	if _, err := w.Write(a.metadata); err != nil {
		return nil, err
	}
	err := w.WriteHeader(entry(".sigmf-data", size))
	return head.Bytes(), err
}

// Tail fills the last block, and adds the two empty ones that end a tar.
func (archive) Tail(size int64) []byte { return make([]byte, -size&(tarBlock-1)+2*tarBlock) }

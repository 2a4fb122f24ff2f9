//go:build full

package lessons

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

// blind sends a lesson's first capture to a file whose name says nothing, and decodes it with no hint.
func blind(t *testing.T, name, message string) (lesson.Lesson, string, decode.Result) {
	t.Helper()
	l := All()[slices.IndexFunc(All(), func(l lesson.Lesson) bool { return l.Name == name })]
	out, err := os.Create(filepath.Join(t.TempDir(), "unknown"))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(l.Captures[0].Transmit(t.Context(), out, message, 7, func(float64) {}), out.Close()); err != nil {
		t.Fatal(err)
	}
	f := open(t, out.Name(), capture.Options{})
	r, err := decode.File(t.Context(), f, 0, f.Samples, identify.Known{Rate: f.Rate}, "")
	if err != nil {
		t.Fatal(err)
	}
	return l, out.Name(), r
}

func open(t *testing.T, path string, assumed capture.Options) *capture.File {
	t.Helper()
	f, err := capture.OpenContext(t.Context(), path, capture.Options{}, assumed, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return f
}

func TestDecodeReadsTheLessonsCapturesWithNoHint(t *testing.T) {
	const message = "flag{n0_wr1te_up_needed}"
	for _, name := range []string{"samples", "yellow6", "modulator", "doppler", "gps"} {
		t.Run(name, func(t *testing.T) {
			if _, _, r := blind(t, name, message); r.Reading.Text != message {
				t.Errorf("got %q: %+v", r.Reading.Text, r.Findings)
			}
		})
	}
	t.Run("ofdm", func(t *testing.T) {
		if l, _, r := blind(t, "ofdm", message); !bytes.Equal(r.Payload(), l.Answer(message)) {
			t.Errorf("got %d bytes of %q: %+v", len(r.Payload()), r.Reading.File, r.Findings)
		}
	})
	t.Run("wavebird", func(t *testing.T) {
		const jammed = 3 // of these, two receivers need not get the same bits wrong
		l, path, r := blind(t, "wavebird", message)
		solved, err := l.Solve(t.Context(), open(t, path, l.Assumed), func(float64) {})
		if err != nil || len(r.Reading.Bits) != len(solved.Packets) {
			t.Fatalf("%d bursts, want %d: %v", len(r.Reading.Bits), len(solved.Packets), err)
		}
		differing := 0
		for i, burst := range r.Reading.Bits {
			if len(burst) != 200 || bits.Hex([]byte(burst)) != solved.Packets[i] {
				differing++
			}
		}
		if differing > jammed {
			t.Errorf("%d of %d packets differ: %v", differing, len(solved.Packets), r.Reading.Bits)
		}
	})
}

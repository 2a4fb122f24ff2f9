//go:build full

package lessons

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
)

// blind sends a lesson's first capture to a file whose name says nothing, and decodes it with no hint.
func blind(t *testing.T, name, message string) (lesson.Lesson, string, decode.Result) {
	t.Helper()
	l := All()[slices.IndexFunc(All(), func(l lesson.Lesson) bool { return l.Name == name })]
	path, r := decodeSent(t, l.Captures[0], message, 7)
	return l, path, r
}

func decodeSent(t *testing.T, c lesson.Capture, message string, seed uint64) (string, decode.Result) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "unknown")
	lessontest.Transmit(t, c, path, message, seed)
	f := open(t, path, capture.Options{})
	r, err := decode.File(t.Context(), f, 0, f.Samples, identify.Known{Rate: f.Rate}, "")
	if err != nil {
		t.Fatal(err)
	}
	return path, r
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
			if _, _, r := blind(t, name, message); r.Text() != message {
				t.Errorf("got %q: %+v", r.Text(), r.Findings)
			}
		})
	}
	t.Run("ofdm", func(t *testing.T) {
		if l, _, r := blind(t, "ofdm", message); !bytes.Equal(r.Payload(), l.Answer(message)) {
			t.Errorf("got %d bytes of %q: %+v", len(r.Payload()), r.File, r.Findings)
		}
	})
	t.Run("wavebird", func(t *testing.T) {
		const jammed = 3 // of these, two receivers need not get the same bits wrong
		l, path, r := blind(t, "wavebird", message)
		solved, err := l.Solve(t.Context(), open(t, path, l.Assumed), func(float64) {})
		if err != nil || len(r.Bits()) != len(solved.Packets) {
			t.Fatalf("%d bursts, want %d: %v", len(r.Bits()), len(solved.Packets), err)
		}
		differing := 0
		for i, burst := range r.Bits() {
			if len(burst) != 200 || bits.Hex([]byte(burst)) != solved.Packets[i] {
				differing++
			}
		}
		if differing > jammed {
			t.Errorf("%d of %d packets differ: %v", differing, len(solved.Packets), r.Bits())
		}
	})
}

var statusReport = regexp.MustCompile(`<?[^<>]{20,}>?`)

// Most of these are beyond decode, by design.
func TestDecodeIsNeverSureOfAWrongAnswerToYourTurn(t *testing.T) {
	for _, l := range All() {
		if l.YourTurn == nil || l.Name == "codes" { // a log is no capture
			continue
		}
		t.Run(l.Name, func(t *testing.T) {
			for seed, message := range []string{"flag{zecashfc3ce47}", "flag{q8_w1x0mm5tr2b9k}", "flag{0h3j_7vup}"} {
				_, r := decodeSent(t, *l.YourTurn, message, uint64(seed))
				doubted := slices.ContainsFunc(r.Findings, func(f chain.Finding) bool { return f.What == "doubt" })
				text := r.Text()
				if l.Name == "doppler" {
					// A report follows each character. The line repeats with no break, and decode starts it at a word.
					text, message = statusReport.ReplaceAllString(text, ""), message[1:]
				}
				if text != "" && !strings.Contains(text, message) && !doubted {
					t.Errorf("seed %d: got %q", seed, text)
				}
				if l.Name == "gps" && r.HasSymbols() {
					t.Errorf("seed %d: beacons under the noise are taken for %s", seed, r.Modulation)
				}
			}
		})
	}
}

package decode

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestAMessageLongerThanThePartIsReadWholeOrDoubted(t *testing.T) {
	const text, length = "the quick brown fox jumps", 12_000
	for freq, whole := range map[float64]bool{0.02: true, 0.3: false} {
		var file bytes.Buffer
		x := keyed(groups(text, 1), length, func(v, _, n int) complex128 { return carrier(0.9*float64(v), freq, n) })
		path := filepath.Join(t.TempDir(), "slow.cs8")
		if err := capture.WriteIQ(&file, x, "cs8"); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		r := decodePath(t, path)
		if last := r.Findings[len(r.Findings)-1]; r.Signal == nil || (r.Reading.Text == text) != whole || strings.Contains(last.Value, "cut short") == whole {
			t.Fatalf("at %g: got %q, and %v", freq, r.Reading.Text, r.Findings)
		}
		tuning := r.Signal.Receiver.(*identify.Keying).Tuning
		if math.Abs(r.Signal.SamplesPerSymbol/length-1) > 0.01 || math.Abs(r.Signal.Carrier-freq) > 1e-4 || math.Abs(tuning.Freq-freq) > 1e-4 {
			t.Errorf("at %g: got %s, through %+v", freq, describe(*r.Signal), tuning)
		}
	}
}

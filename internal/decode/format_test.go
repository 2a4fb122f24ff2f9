package decode_test

import (
	"bytes"
	"errors"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestNothingIsInventedFromSamplesInTheWrongFormat(t *testing.T) {
	const message, length = "flag{the_label_was_wrong}", 20
	sent, phase := bits.Unpack([]byte("\xaa\xaa"+message), bits.HighFirst), 0.0
	x := testkit.Noise(len(sent)*length, 1)
	for i := range x {
		phase += 2 * math.Pi * (0.08 + 0.04*float64(sent[i/length]))
		x[i] = x[i]/50 + cmplx.Rect(0.5, phase)
	}
	var data bytes.Buffer
	path := filepath.Join(t.TempDir(), "a.cf64")
	if err := errors.Join(capture.WriteIQ(&data, x, "cf32"), os.WriteFile(path, data.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"", "cf32"} {
		f, err := capture.OpenContext(t.Context(), path, capture.Options{Format: format}, capture.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		r, err := decode.File(t.Context(), f, 0, f.Samples, identify.Known{}, "flag{")
		_ = f.Close()
		if format == "" && (err != nil || r.HasSymbols() || len(r.Signals) > 0 || !strings.Contains(r.Advice().Stuck, "--format cf32")) {
			t.Errorf("as named: got %v, %v", r.Findings, err)
		} else if format != "" && (err != nil || !strings.Contains(r.Text(), message)) {
			t.Errorf("as cf32: got %v", err)
		}
	}
}

package decode

import (
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

// decodeOriginal decodes a real capture, with no hint but its format and rate.
func decodeOriginal(t *testing.T, name string, given capture.Options) Result {
	t.Helper()
	return decodeAs(t, testkit.Original(t, name), given)
}

func decodePath(t *testing.T, path string) Result {
	t.Helper()
	return decodeAs(t, path, capture.Options{})
}

func decodeAs(t *testing.T, path string, given capture.Options) Result {
	t.Helper()
	f, err := capture.OpenContext(t.Context(), path, given, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	r, err := File(t.Context(), f, 0, f.Samples, identify.Known{Rate: f.Rate}, "")
	if err != nil {
		t.Fatal(err)
	}
	sound(t, path, r)
	return r
}

// Package testkit holds what the library's tests share.
package testkit

import (
	"errors"
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// Original returns the path of a real capture within the folder that
// IQBOOK_ORIGINALS names, and skips the test if there is no such folder.
func Original(t testing.TB, path string) string {
	t.Helper()
	folder := os.Getenv("IQBOOK_ORIGINALS")
	if folder == "" {
		t.Skipf("SKIPPED: %s is not ours to ship; set IQBOOK_ORIGINALS to a folder that holds it", path)
	}
	return filepath.Join(folder, filepath.FromSlash(path))
}

// Property is rapid.Check with a fixed seed, unless -rapid.seed gives another.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := errors.Join(seed.Value.Set("1"), flag.Set("rapid.nofailfile", "true")); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Fataler is a *testing.T or a *rapid.T.
type Fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Near fails the test unless got and want have one length and differ nowhere by more than tolerance.
func Near[T float64 | complex128](t Fataler, what string, got, want []T, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d values, want %d", what, len(got), len(want))
	}
	for i := range got {
		var distance float64
		switch d := any(got[i] - want[i]).(type) {
		case float64:
			distance = math.Abs(d)
		case complex128:
			distance = cmplx.Abs(d)
		}
		if !(distance <= tolerance) {
			t.Fatalf("%s: [%d] is %v, want %v within %g", what, i, got[i], want[i], tolerance)
		}
	}
}

// Noise returns n samples of complex Gaussian noise with a deviation of 1 in I and in Q.
func Noise(n int, seed uint64) []complex128 {
	random := rand.New(rand.NewPCG(seed, 99))
	x := make([]complex128, n)
	for i := range x {
		x[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	return x
}

// Bits returns n random bits, one in each byte.
func Bits(n int, seed uint64) []byte {
	random := rand.New(rand.NewPCG(seed, 98))
	unpacked := make([]byte, n)
	for i := range unpacked {
		unpacked[i] = byte(random.IntN(2))
	}
	return unpacked
}

// SameHoweverCut checks that a streaming block gives exactly the same output
// whether it is fed x whole or in random pieces, some of them empty. Each call
// of fresh returns the Process method of a new block.
func SameHoweverCut[In any, Out comparable](t *testing.T, x []In, fresh func() func(dst []Out, x []In) []Out) {
	t.Helper()
	whole := fresh()(nil, slices.Clone(x))
	if len(whole) == 0 {
		t.Fatal("the block gave no output, so there is nothing to compare")
	}
	Property(t, func(t *rapid.T) {
		cuts := rapid.SliceOfN(rapid.IntRange(0, len(x)), 0, 20).Draw(t, "cuts")
		slices.Sort(cuts)
		process, from := fresh(), 0
		var pieces, buffer []Out
		for _, to := range append(cuts, len(x)) {
			buffer = process(buffer, slices.Clone(x[from:to]))
			pieces, from = append(pieces, buffer...), to
		}
		if !slices.Equal(pieces, whole) {
			t.Fatalf("%d outputs in pieces differ from the %d in one call", len(pieces), len(whole))
		}
	})
}

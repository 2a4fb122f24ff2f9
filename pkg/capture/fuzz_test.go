package capture_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
)

// fuzz writes each input to path. Whatever it is, both ways of reading must
// agree: on a refusal that names the file, or on finite samples that fit in it.
func fuzz(f *testing.F, path string, besides int, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o644); err != nil {
			t.Fatal(err)
		}
		values, report, streamErr := stream(t, path, options{})
		file, err := capture.OpenContext(t.Context(), path, options{}, options{}, nil)
		if err != nil {
			if streamErr == nil || !strings.HasPrefix(err.Error(), path) {
				t.Fatalf("by window %v, streamed %v", err, streamErr)
			}
			return
		}
		defer func() { _ = file.Close() }()
		numbers := file.Samples * file.Channels
		if file.Complex {
			numbers *= 2
		}
		if streamErr != nil || file.Info != report.Info || len(values) != numbers || numbers == 0 || numbers > len(data)+besides {
			t.Fatalf("%d bytes gave %+v, but streamed %d numbers of %+v, %v", len(data), file.Info, len(values), report.Info, streamErr)
		}
		for _, v := range append(values, file.Rate, file.Center) {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				t.Fatalf("got %v", v)
			}
		}
	})
}

func fixtures(f *testing.F, pattern string) (all [][]byte) {
	paths, _ := filepath.Glob(filepath.Join("testdata", pattern))
	for _, path := range paths {
		all = append(all, load(f, path))
	}
	return all
}

func FuzzWAV(f *testing.F) {
	note := chunk("LIST", []byte("INFOICMT\x30\x00\x00\x00iqbook: iq=true channels=1 rate=8000 center_hz=5\x00"))
	fuzz(f, save(f, "a.wav", nil), 0, append(fixtures(f, "real*.wav"), rf64File(6, three16),
		wavFile(formatChunk(1, 2, 8), note, chunk("auxi", make([]byte, 40)), chunk("data", three16), chunk("data", three16)))...)
}

func FuzzNPY(f *testing.F) {
	fuzz(f, save(f, "a.npy", nil), 0, npyFile("'<i2'", "(3,)", three16), npyFile("'|u1'", "(2, 3)", three16), npyFile("'>c8'", "(2, 1)", make([]byte, 16)))
}

var fuzzedMeta = sigmfMeta(real16+`, "core:num_channels": 2, "core:trailing_bytes": 1, "core:offset": 1, "core:sample_rate": 9`,
	`{"core:sample_start": 1, "core:header_bytes": 2, "core:frequency": 5}, {"core:sample_start": 3, "core:header_bytes": 1}`)

func FuzzSigMFMeta(f *testing.F) {
	fuzz(f, files{"a.sigmf-data": make([]byte, 64)}.save(f, "a.sigmf-meta"), 64, fuzzedMeta)
}

func FuzzSigMFArchive(f *testing.F) {
	fuzz(f, save(f, "a.sigmf", nil), 0, tarred("a/a.sigmf-meta", string(fuzzedMeta), "a/a.sigmf-data", string(make([]byte, 64))))
}

func FuzzRaw(f *testing.F) {
	fuzz(f, save(f, "a", nil), 0, fixtures(f, "real.*")...)
}

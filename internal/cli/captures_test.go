package cli

import (
	"encoding/json"
	"maps"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/capture"
)

const fourSamples = "\x00\xc0\x80\x60\xfe\x81\x90\x70"

func TestInfoGivesNullForWhatNothingStates(t *testing.T) {
	atHome(t)
	lessontest.Write(t, "plain.cu8", fourSamples)
	lessontest.Write(t, "g001_433.92M_250k.cu8", fourSamples)
	lessontest.Write(t, "a.sigmf-data", fourSamples)
	lessontest.Write(t, "a.sigmf-meta", `{"global": {"core:datatype": "ri16_le", "core:num_channels": 2}, "captures": [{"core:frequency": 0}]}`)
	for call, want := range map[string][5]any{
		"plain.cu8":                          {"cu8", nil, nil, 4.0, 1.0},
		"plain.cu8 --rate 2.4M --format s16": {"ri16_le", 2.4e6, nil, 4.0, 1.0},
		"g001_433.92M_250k.cu8":              {"cu8", 250e3, 433.92e6, 4.0, 1.0},
		"a":                                  {"ri16_le", nil, 0.0, 2.0, 2.0},
		"a --channel 2":                      {"ri16_le", nil, 0.0, 2.0, 1.0},
		"a --format cs16":                    {"ci16_le", nil, 0.0, 2.0, 1.0},
	} {
		stdout, _ := run(t, nil, exitSuccess, append([]string{"info", "--json"}, strings.Fields(call)...)...)
		var got map[string]any
		if err := json.Unmarshal([]byte(stdout), &got); err != nil {
			t.Fatal(err)
		}
		for i, key := range []string{"format", "rate", "center_hz", "samples", "channels"} {
			if value, ok := got[key]; !ok || value != want[i] {
				t.Errorf("%s: %s is %v, want %v", call, key, value, want[i])
			}
		}
	}
	stdout, _ := run(t, nil, exitSuccess, "info", "plain.cu8")
	lessontest.Mentions(t, stdout, "cu8                   from the name", "time is counted in samples")
}

func TestInfoPrintsTextFromFilesAsText(t *testing.T) {
	atHome(t)
	const name = "a\x1b[2J\nb"
	lessontest.Write(t, name+".sigmf-data", fourSamples+"!")
	lessontest.Write(t, name+".sigmf-meta", `{"global": {"core:datatype": "cu8", "core:description": "x\u001b]0;y\u0007\nRate\u009b"}}`)
	for _, args := range [][]string{{"info", name}, {"info", name, "--json"}, {"convert", name, name + ".cs8"}} {
		stdout, stderr := run(t, nil, exitSuccess, args...)
		lessontest.Mentions(t, stderr, `warning: a\x1b[2J\nb: it ends 1 byte(s) into a sample`)
		if strings.ContainsAny(stdout+stderr, "\x1b\a\u009b") {
			t.Errorf("%q printed %q and %q", args, stdout, stderr)
		}
	}
}

func TestConvertReplacesNothingUnaskedAndNeverItsInput(t *testing.T) {
	home := atHome(t)
	lessontest.Write(t, "in.cu8", fourSamples)
	lessontest.Write(t, "set.sigmf-meta", `{"global": {"core:datatype": "cu8", "core:dataset": "in.cu8"}}`)
	lessontest.Write(t, "half.sigmf-data", "mine")
	if err := os.Symlink("in.cu8", "link.cs8"); err != nil {
		t.Fatal(err)
	}
	before := lessontest.Files(t, home)
	course := solving(t, func(*capture.File) (lesson.Solution, error) { return lesson.Solution{}, nil })
	before["in.raw"] = "12345678"
	for _, call := range []string{"convert in.cu8 ./in.cu8", "convert in.cu8 link.cs8", "convert set in.cu8", "convert set set.sigmf-data", "solve toy set --out in.cu8"} {
		_, stderr := run(t, course, exitWrongCall, append(strings.Fields(call), "--force")...)
		lessontest.Mentions(t, stderr, "the input itself")
	}
	for out, phrase := range map[string]string{"half.sigmf-meta": "half.sigmf-data exists", "a.wav": "--rate", "no/a.cs8": "cannot write no/a.cs8"} {
		_, stderr := run(t, nil, exitFailure, "convert", "in.cu8", out)
		lessontest.Mentions(t, stderr, phrase)
	}
	if after := lessontest.Files(t, home); !maps.Equal(before, after) {
		t.Errorf("the files became %q", after)
	}
	run(t, nil, exitSuccess, "convert", "in.cu8", "half.sigmf-meta", "--force")
	if after := lessontest.Files(t, home); after["half.sigmf-data"] != fourSamples || len(after) != len(before)+1 {
		t.Errorf("the files became %q", after)
	}
}

func TestSolveWarnsOfWhatItsReceiverMet(t *testing.T) {
	atHome(t)
	lessontest.Write(t, "a.f32", "\x00\x00\xc0\x7f")
	course := solving(t, func(f *capture.File) (lesson.Solution, error) {
		_, err := f.Real(0, 1)
		return lesson.Solution{}, err
	})
	_, stderr := run(t, course, exitFailure, "solve", "toy", "a.f32") // nothing confirms its message
	lessontest.Mentions(t, stderr, "warning: a.f32: it has values that are NaN")
}

func TestInfoAndConvertHoldNoCaptureInMemory(t *testing.T) {
	const size, allowed = 128 << 20, 16 << 20
	atHome(t)
	lessontest.Write(t, "long.cf64", "")
	if err := os.Truncate("long.cf64", size); err != nil {
		t.Fatal(err)
	}
	for _, call := range []string{"info long.cf64", "convert long.cf64 a.cs8", "convert long.cf64 a.wav --rate 1M --to cu8", "convert long.cf64 a.sigmf --to cs8"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		stdout, stderr := run(t, nil, exitSuccess, strings.Fields(call)...)
		runtime.ReadMemStats(&after)
		lessontest.Mentions(t, stdout+stderr, "8388608")
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > allowed {
			t.Errorf("%s allocated %d bytes", call, allocated)
		}
	}
}

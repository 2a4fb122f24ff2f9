//go:build linux

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/iqbook/iqbook/internal/system/proc"
)

// bench is one run of the benchmark.
type bench struct {
	dir  string // scratch
	runs int
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// once returns the path of a scratch file, and calls create if it is not there yet.
func (b *bench) once(name string, create func(path string) error) (string, error) {
	path := b.path(name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, create(path)
}

// job is what a process of either side is asked to do. peers.py has its twin.
type job struct {
	Name    string    `json:"name"`
	Runs    int       `json:"runs"`
	Input   string    `json:"input"`  // a file of samples
	Output  string    `json:"output"` // a file that we write, and that each peer must agree with
	Taps    []float64 `json:"taps"`
	Up      int       `json:"up"`
	Freq    float64   `json:"freq"`
	Lengths []int     `json:"lengths"` // of FFTs
	Loop    bool      `json:"loop"`    // whether a spectrogram is made by a loop, or by one call
	Text    string    `json:"text"`    // what a beacon repeats
}

// timing is how one way of doing a job fared. A process prints a list of them.
type timing struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"` // of the best run; for a stream, of each output sample
	First   float64 `json:"first"`   // seconds of an FFT's first call
	Copies  int     `json:"copies"`  // of a beacon's text, received whole
}

// ours and theirs return the command that does a job, less the job itself.
func ours() []string {
	return []string{fmt.Sprintf("/proc/%d/exe", os.Getpid()), workerCommand}
}

func theirs() []string { return []string{"/usr/bin/python3", "scripts/benchmark/peers.py"} }

// onOneCore pins a command, and always to the same core.
func onOneCore(command []string) []string {
	var allowed unix.CPUSet
	core := 0
	if unix.SchedGetaffinity(0, &allowed) == nil {
		for !allowed.IsSet(core) {
			core++
		}
	}
	return append([]string{"taskset", "--cpu-list", strconv.Itoa(core)}, command...)
}

// ask has a command do a job.
func (b *bench) ask(ctx context.Context, command []string, j job) ([]timing, error) {
	j.Runs = b.runs
	request, err := json.Marshal(j)
	if err != nil {
		return nil, err
	}
	var timings []timing
	err = b.decode(ctx, append(command, string(request)), &timings)
	return timings, err
}

// decode runs a command that prints JSON.
func (b *bench) decode(ctx context.Context, command []string, into any) error {
	cmd := exec.Command(command[0], command[1:]...)
	// OpenBLAS chooses its best kernel only when it is not told which to use.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	// The peers keep their tuning in HOME, and we save our figures there.
	cmd.Env = append(cmd.Env, "HOME="+b.dir, "IQBOOK_FIGURES="+b.dir)
	out, err := proc.Output(ctx, cmd)
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimSpace(string(out)), "\n") // libraries chatter
	return json.Unmarshal([]byte(lines[len(lines)-1]), into)
}

// cost is what a whole process took.
type cost struct{ seconds, cpuSeconds, megabytes float64 }

// metered passes run a command to put before its own, and returns what that
// cost. It uses GNU time, since Linux charges a child with its parent's memory.
func (b *bench) metered(run func(meter []string) error) (cost, error) {
	start := time.Now()
	if err := run([]string{"/usr/bin/time", "--format=%U %S %M", "--output=" + b.path("cost")}); err != nil {
		return cost{}, err
	}
	seconds := time.Since(start).Seconds()
	report, err := os.ReadFile(b.path("cost"))
	if err != nil {
		return cost{}, err
	}
	var user, system, kibibytes float64
	_, err = fmt.Sscan(string(report), &user, &system, &kibibytes)
	return cost{seconds, user + system, kibibytes * 1024 / 1e6}, err
}

// release is the peer of a learner's wait and of `decode`. In it, each cell linked all that draws a figure, and `decode` tried no protocol's receiver.
const release = "4e3d162"

// releaseAndToday builds the release's program, and today's.
func (b *bench) releaseAndToday(ctx context.Context) ([2]string, error) {
	source, programs := b.path(release), [2]string{b.path("iqbook-" + release), b.path("iqbook-today")}
	for _, step := range [][]string{
		{"mkdir", "-p", source},
		{"git", "archive", "--output", source + ".tar", release},
		{"tar", "-xf", source + ".tar", "-C", source},
		{"go", "build", "-C", source, "-o", programs[0], "."},
		{"go", "build", "-o", programs[1], "."},
	} {
		if _, err := proc.Output(ctx, exec.Command(step[0], step[1:]...)); err != nil {
			return programs, fmt.Errorf("cannot build both programs, which needs a clone that has %s: %w", release, err)
		}
	}
	return programs, nil
}

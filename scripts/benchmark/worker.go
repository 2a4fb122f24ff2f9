//go:build linux

package main

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"

	"golang.org/x/sys/unix"
)

// workerCommand makes this program do our side of one job, so that it has a
// process to itself as a peer does.
const workerCommand = "work"

var workers = map[string]func(job) ([]timing, error){
	"fir": streamWorker, "interpolate": streamWorker, "mixer": streamWorker,
	"fft": fftWorker, "spectrogram": spectrogramWorker,
}

func work(request string) error {
	var j job
	if err := json.Unmarshal([]byte(request), &j); err != nil {
		return err
	}
	worker, ok := workers[j.Name]
	if !ok {
		return fmt.Errorf("there is no job %q", j.Name)
	}
	timings, err := worker(j)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(timings)
}

// cpuSeconds returns the processor time that f takes, the collector's included.
func cpuSeconds(f func()) float64 {
	var before, after unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &before) // Linux always has this clock
	f()
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &after)
	return float64(after.Nano()-before.Nano()) / 1e9
}

// leastRun is how many seconds a timed run lasts, if one call is shorter.
const leastRun = 0.03

// best returns the processor time of one call of f, in the best of several runs.
func best(runs int, f func()) float64 {
	least := math.Inf(1)
	for calls := 1; runs > 0; {
		seconds := cpuSeconds(func() {
			for range calls {
				f()
			}
		})
		if seconds < leastRun {
			calls *= 2
			continue
		}
		least, runs = min(least, seconds/float64(calls)), runs-1
	}
	return least
}

// noise returns the same samples every time. Each fits a complex64, as most peers want.
func noise(n int) []complex128 {
	random := rand.New(rand.NewPCG(1, 1))
	x := make([]complex128, n)
	for i := range x {
		x[i] = complex128(complex64(complex(random.NormFloat64(), random.NormFloat64())))
	}
	return x
}

// share writes a job's input and our output, for the peers to start from and compare with.
func (j job) share(input, output []complex128) error {
	for path, x := range map[string][]complex128{j.Input: input, j.Output: output} {
		data, err := binary.Append(nil, binary.NativeEndian, x)
		if err != nil {
			return err
		}
		if err := os.WriteFile(path, data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

//go:build linux

package main

import (
	"context"
	"slices"
	"strconv"

	"github.com/iqbook/iqbook/pkg/dsp"
)

var fftLengths = slices.Concat(
	[]int{64, 256, 1024, 4096, 1 << 16, 1 << 20},                          // powers of two
	[]int{100, 1000, 44_100, 48_000, 78_125, 531_441, 1_000_000},          // small factors
	[]int{67, 127, 1009, 4099, 10_007, 65_537, 999_983},                   // primes
	[]int{7 * 11 * 13, 30_030, 11 * 11 * 11 * 11 * 11, 17 * 19 * 23},      // middling factors
	[]int{31 * 31, 31 * 31 * 31, 37 * 37 * 37, 31 * 31 * 31 * 31},         // large ones
	[]int{2 * 37, 37 * 1024, 101 * 103, 127 * 512, 2 * 10_007, 257 * 256}, // and mixtures
)

func (b *bench) fft(ctx context.Context) (result, error) {
	we, they, err := b.sideBySide(ctx, job{Name: "fft", Lengths: fftLengths})
	if err != nil {
		return result{}, err
	}
	r := result{title: "dsp.FFT beside numpy.fft.fft, on one core"}
	r.figure("length", "%10s %10s %6s", "iqbook, µs", "NumPy, µs", "ratio")
	var worst, ourFirst, theirFirst float64
	var worstLength string
	for i, our := range we {
		ratio := our.Seconds / they[i].Seconds
		r.figure(our.Name, "%10.1f %10.1f %6.2f", 1e6*our.Seconds, 1e6*they[i].Seconds, ratio)
		if ratio > worst {
			worst, worstLength = ratio, our.Name
		}
		ourFirst, theirFirst = ourFirst+our.First, theirFirst+they[i].First
	}
	r.judge("times NumPy's time, at worst (length "+worstLength+")", worst, atMost(5))
	r.judge("times NumPy's time, over each length's first call", ourFirst/theirFirst, target{})
	return r, nil
}

func fftWorker(j job) ([]timing, error) {
	x := noise(slices.Max(j.Lengths))
	var timings []timing
	var bins []complex128
	for _, n := range j.Lengths {
		transform := func() { bins = dsp.FFT(x[:n]) }
		timings = append(timings, timing{Name: strconv.Itoa(n), First: cpuSeconds(transform), Seconds: best(j.Runs, transform)})
	}
	var output []complex128
	for _, n := range j.Lengths {
		bins = dsp.FFT(x[:n])
		output = append(output, bins...)
	}
	return timings, j.share(x, output)
}

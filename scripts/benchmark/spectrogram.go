//go:build linux

package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"time"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/show"
)

// drawn is one way of drawing the spectrogram.
type drawn struct {
	timing
	megabytes float64
}

func (b *bench) draw(ctx context.Context, command []string, j job) (drawn, error) {
	var timings []timing
	c, err := b.metered(func(meter []string) (err error) {
		timings, err = b.ask(ctx, append(meter, command...), j)
		return err
	})
	if err != nil {
		return drawn{}, err
	}
	return drawn{timings[0], c.megabytes}, nil
}

func (b *bench) spectrogram(ctx context.Context) (result, error) {
	file, err := b.pass(ctx, passSeconds)
	if err != nil {
		return result{}, err
	}
	j := job{Name: "spectrogram", Input: file, Output: b.path("output"), Lengths: []int{256}}
	we, err := b.draw(ctx, ours(), j)
	if err != nil {
		return result{}, err
	}
	streamed, err := b.draw(ctx, theirs(), j)
	if err != nil {
		return result{}, err
	}
	j.Whole = true
	whole, err := b.draw(ctx, theirs(), j)
	if err != nil {
		return result{}, err
	}
	r := result{title: "every sample of the pass, from the file to a PNG, on all cores"}
	for _, way := range []drawn{we, whole, streamed} {
		r.figure(way.Name, "%.3f s, %.0f MB", way.Seconds, way.megabytes)
	}
	r.judge("times as fast as the faster peer", min(whole.Seconds, streamed.Seconds)/we.Seconds, atLeast(3))
	r.judge("times the memory of loading the file at once", we.megabytes/whole.megabytes, atMost(0.1))
	r.judge("times the memory of a second at a time", we.megabytes/streamed.megabytes, target{})
	return r, nil
}

func spectrogramWorker(j job) ([]timing, error) {
	best := timing{Name: "iqbook", Seconds: math.Inf(1)}
	var spectra []dsp.Spectrum
	for range j.Runs {
		start := time.Now()
		var err error
		if spectra, err = eachSecond(j.Input, j.Lengths[0]); err != nil {
			return nil, err
		}
		show.Spectra(spectra, passRate, "The whole pass", show.Rate(passRate))
		best.Seconds = min(best.Seconds, time.Since(start).Seconds())
	}
	file, err := os.Create(j.Output)
	if err != nil {
		return nil, err
	}
	w := bufio.NewWriter(file)
	for _, s := range spectra {
		_ = binary.Write(w, binary.NativeEndian, s.Power) // Flush reports it
	}
	return []timing{best}, errors.Join(w.Flush(), file.Close())
}

// eachSecond is the doppler lesson's loop, but that it takes all of each second and not a tenth.
func eachSecond(path string, size int) ([]dsp.Spectrum, error) {
	file, err := capture.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var spectra []dsp.Spectrum
	x := make([]complex128, passRate)
	for start := 0; start < file.Samples; start += len(x) {
		n, err := file.ReadIQ(x, start)
		if err != nil {
			return nil, err
		}
		spectra = append(spectra, dsp.PowerSpectrum(x[:n], size))
	}
	return spectra, nil
}

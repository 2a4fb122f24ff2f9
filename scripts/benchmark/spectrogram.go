//go:build linux

package main

import (
	"bufio"
	"bytes"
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

// columns is how many spectra show draws of a long signal.
const columns = 1000

// drawn is one way of drawing the spectrogram.
type drawn struct {
	timing
	megabytes float64
	png       []byte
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
	figure := b.path("figure-01.png")
	png, err := os.ReadFile(figure)
	if err != nil {
		return drawn{}, err
	}
	return drawn{timings[0], c.megabytes, png}, os.Remove(figure)
}

// spectrogram checks that SciPy finds the spectra that our loop does, and that
// the loop draws the picture that show.FileSpectrogram does.
func (b *bench) spectrogram(ctx context.Context) (result, error) {
	file, err := b.pass(ctx, passSeconds)
	if err != nil {
		return result{}, err
	}
	r := result{title: "every sample of the pass, from the file to a PNG, on all cores"}
	var ways []drawn
	for _, command := range [][]string{ours(), theirs()} {
		for _, loop := range []bool{false, true} {
			way, err := b.draw(ctx, command, job{Name: "spectrogram", Input: file, Output: b.path("output"), Lengths: []int{256}, Loop: loop})
			if err != nil {
				return result{}, err
			}
			r.figure(way.Name, "%.3f s, %.0f MB", way.Seconds, way.megabytes)
			ways = append(ways, way)
		}
	}
	we, ourLoop, they, theirLoop := ways[0], ways[1], ways[2], ways[3]
	if !bytes.Equal(we.png, ourLoop.png) {
		return result{}, errors.New("show.FileSpectrogram drew another picture than a loop over the file did")
	}
	r.judge("times as fast as the faster peer", min(they.Seconds, theirLoop.Seconds)/we.Seconds, atLeast(3))
	r.judge("times the memory of SciPy's one call", we.megabytes/they.megabytes, atMost(0.1))
	r.judge("times the memory of SciPy's loop", we.megabytes/theirLoop.megabytes, target{})
	return r, nil
}

func spectrogramWorker(j job) ([]timing, error) {
	const title = "The whole pass"
	file, err := capture.Open(j.Input)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	best := timing{Name: "iqbook, show.FileSpectrogram", Seconds: math.Inf(1)}
	var spectra []dsp.Spectrum
	for range j.Runs {
		start := time.Now()
		if j.Loop {
			best.Name = "iqbook, a loop over the columns"
			if spectra, err = eachColumn(file, j.Lengths[0]); err != nil {
				return nil, err
			}
			show.Spectra(spectra, float64(file.Samples/columns), title, show.Rate(passRate))
		} else {
			show.FileSpectrogram(file, title, show.Rate(passRate), show.Size(j.Lengths[0]))
		}
		best.Seconds = min(best.Seconds, time.Since(start).Seconds())
	}
	return []timing{best}, writePowers(j.Output, spectra)
}

// eachColumn is the doppler lesson's loop, but that it skips no samples.
func eachColumn(file *capture.File, size int) ([]dsp.Spectrum, error) {
	spectra := make([]dsp.Spectrum, columns)
	x := make([]complex128, file.Samples/columns)
	for i := range spectra {
		if _, err := file.ReadIQ(x, i*len(x)); err != nil {
			return nil, err
		}
		spectra[i] = dsp.PowerSpectrum(x, size)
	}
	return spectra, nil
}

func writePowers(path string, spectra []dsp.Spectrum) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	for _, s := range spectra {
		_ = binary.Write(w, binary.NativeEndian, s.Power) // Flush reports it
	}
	return errors.Join(w.Flush(), file.Close())
}

//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/system/proc"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
)

// newerThanRelease are the extensions of the formats that the release refuses.
var newerThanRelease = []string{".flac", ".mp3", ".ogg", ".sub"}

// decodeAll runs today's `decode` and the release's in turn on each real capture.
func (b *bench) decodeAll(ctx context.Context) (result, error) {
	folder := os.Getenv("IQBOOK_ORIGINALS")
	if folder == "" {
		return result{}, errors.New("set IQBOOK_ORIGINALS to the folder of real captures")
	}
	programs, err := b.releaseAndToday(ctx)
	if err != nil {
		return result{}, err
	}
	var r result
	var costs [][2]cost
	for _, recording := range testsignal.Recordings {
		if !filepath.IsLocal(recording.Path) { // the made-up inputs
			continue
		}
		if slices.Contains(newerThanRelease, filepath.Ext(recording.Path)) {
			r.figure(recording.Path, "skipped:\t%s cannot open it", release)
			continue
		}
		best := [2]cost{{seconds: math.Inf(1)}, {seconds: math.Inf(1)}}
		for run := range 2 * b.runs {
			c, err := b.decodeOnce(ctx, programs[run%2], recording, folder)
			if err != nil {
				return result{}, err
			}
			best[run%2] = cost{seconds: min(best[run%2].seconds, c.seconds), megabytes: max(best[run%2].megabytes, c.megabytes)}
		}
		r.figure(recording.Path, "%.2f s, %.0f MB;\t%s: %.2f s, %.0f MB", best[1].seconds, best[1].megabytes, release, best[0].seconds, best[0].megabytes)
		costs = append(costs, best)
	}
	r.title = fmt.Sprintf("decode on %d real captures, on all cores", len(costs))
	before, now := median(costs, func(c [2]cost) float64 { return c[0].seconds }), median(costs, func(c [2]cost) float64 { return c[1].seconds })
	r.figure("the median", "%.2f s;\t%s: %.2f s", now, release, before)
	r.judge("of the median time on "+release, now/before, atMost(1))
	r.judge("of its own time on "+release+", for the median capture", median(costs, func(c [2]cost) float64 { return c[1].seconds / c[0].seconds }), atMost(1))
	r.judge("megabytes, for the median capture", median(costs, func(c [2]cost) float64 { return c[1].megabytes }), atMost(300))
	return r, nil
}

func (b *bench) decodeOnce(ctx context.Context, program string, r testsignal.Recording, folder string) (cost, error) {
	call := []string{program, "decode", r.In(folder), "--json"}
	if r.Format != "" {
		call = append(call, "--format", r.Format)
	}
	if r.Rate != 0 {
		call = append(call, "--rate", fmt.Sprint(r.Rate))
	}
	return b.metered(func(meter []string) error {
		command := slices.Concat(meter, []string{"--quiet"}, call)
		cmd := exec.Command(command[0], command[1:]...)
		var printed strings.Builder
		cmd.Stdout = &printed
		// Finding nothing is a result too, and exits with 1.
		if err := proc.Run(ctx, cmd); err != nil && printed.Len() == 0 {
			return fmt.Errorf("%v: %w", call, err)
		}
		return ctx.Err()
	})
}

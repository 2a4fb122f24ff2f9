//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"strings"

	"github.com/iqbook/iqbook/internal/system/proc"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

const (
	pagerRate  = 22050 // multimon-ng's own
	pagerPages = 10    // at each level
)

// pagerLevels are how far the signal is above the noise of the whole band, in decibels.
var pagerLevels = [...]float64{15, 9, 6, 3, 0, -2, -4, -6}

// A pagerChannel adds noise to a detector's audio.
type pagerChannel struct {
	name  string
	noisy func(audio []float64, snr float64, seed uint64) []float64
}

var pagerChannels = []pagerChannel{
	{"hiss", channel.AddNoise[float64]},
	{"radio", func(audio []float64, snr float64, seed uint64) []float64 {
		const deviation, ifWidth, audioWidth = 4500.0, 15e3, 3e3
		x := channel.AddNoise(analogue.ModulateFM(audio, deviation, pagerRate), snr, seed)
		detected := modem.Discriminate(dsp.Filter(x, dsp.LowPass(31, ifWidth/2/pagerRate)))
		return dsp.Scale(dsp.Filter(detected, dsp.LowPass(31, audioWidth/pagerRate)), pagerRate/deviation)
	}},
}

func pagerPage(n int) testsignal.Page {
	return testsignal.Page{Address: 10007*n + 1000, Function: 3, Text: fmt.Sprintf("Page %02d: call base", n)}
}

func (c pagerChannel) write(path string, baud float64) error {
	const level = 0.1 // of full scale, which leaves room for the noise
	var audio []float64
	for i, snr := range pagerLevels {
		var pages []testsignal.Page
		for n := range pagerPages {
			pages = append(pages, pagerPage(i*pagerPages+n))
		}
		audio = append(audio, c.noisy(testsignal.Detected(testsignal.POCSAG(pages...), pagerRate/baud, 1), snr, uint64(i))...)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(capture.WriteWAV(file, dsp.Scale(audio, level), pagerRate), file.Close())
}

// pagerTally counts the right pages among a program's lines at each level, and all other lines.
func pagerTally(lines []string) (levels [len(pagerLevels)]int, wrong int) {
	all := strings.Join(lines, "\n")
	wrong = len(lines)
	for n := range len(pagerLevels) * pagerPages {
		p := pagerPage(n)
		if regexp.MustCompile(fmt.Sprintf(`(?m) %d\b.*unction:? %d\b.*%s("|(<NUL>)*)$`, p.Address, p.Function, p.Text)).MatchString(all) {
			levels[n/pagerPages]++
			wrong--
		}
	}
	return levels, wrong
}

// pocsag gives decode and multimon-ng the same files.
func (b *bench) pocsag(ctx context.Context) (result, error) {
	binary, err := b.binary(ctx)
	if err != nil {
		return result{}, err
	}
	r := result{title: fmt.Sprintf("decode, POCSAG: right pages of each %d, at %g dB", pagerPages, pagerLevels)}
	lead, invented, file := math.MaxInt, 0, b.path("pocsag.wav")
	for _, c := range pagerChannels {
		for _, baud := range []float64{512, 1200, 2400} {
			if err := c.write(file, baud); err != nil {
				return result{}, err
			}
			var we struct{ Fields []string }
			if err := b.decode(ctx, []string{binary, "decode", file, "--json"}, &we); err != nil {
				return result{}, err
			}
			out, err := proc.Output(ctx, exec.Command("multimon-ng", "-q", "-t", "wav", "-a", fmt.Sprint("POCSAG", baud), file))
			if err != nil {
				return result{}, err
			}
			ours, wrong := pagerTally(we.Fields)
			theirs, theirWrong := pagerTally(strings.Split(strings.TrimSpace(string(out)), "\n"))
			if theirs[0] < pagerPages {
				return result{}, fmt.Errorf("multimon-ng did not read the strongest pages at %g baud: it gave %.200q", baud, out)
			}
			r.figure(fmt.Sprintf("%g baud, %s, iqbook", baud, c.name), "%2d\t%d wrong", ours, wrong)
			r.figure("    multimon-ng", "%2d\t%d wrong", theirs, theirWrong)
			for level := range theirs {
				lead = min(lead, ours[level]-theirs[level])
			}
			invented += wrong
		}
	}
	r.judge("more pages than multimon-ng, at the worst level", float64(lead), atLeast(0))
	r.judge("pages that are wrong or repeated", float64(invented), atMost(0))
	return r, nil
}

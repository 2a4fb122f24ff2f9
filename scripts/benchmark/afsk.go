//go:build linux

package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/system/proc"
)

// gen_packets numbers its frames, and each has more noise than the last.
const afskFrames, afskLevels = 100, 10

var afskFrame = regexp.MustCompile(`,The quick brown fox jumps over the lazy dog!  (\d{4}) of 0100`)

// afskTally counts the different frames in a program's output, at each level of noise.
func afskTally(out string) (levels [afskLevels]int, total int) {
	seen := map[int]bool{}
	for _, match := range afskFrame.FindAllStringSubmatch(out, -1) {
		if n, _ := strconv.Atoi(match[1]); n >= 1 && n <= afskFrames && !seen[n] {
			seen[n] = true
			levels[(n-1)*afskLevels/afskFrames]++
		}
	}
	return levels, len(seen)
}

type packetFile struct{ baud, rate string }

// multimonModes are multimon-ng's demodulators, by baud.
var multimonModes = map[string]string{"1200": "AFSK1200", "9600": "FSK9600"}

func (b *bench) afsk(ctx context.Context) (result, error) {
	return b.packets(ctx, []packetFile{{"1200", "8000"}, {"1200", "11025"}, {"1200", "22050"}, {"1200", "44100"}, {"1200", "48000"}, {"300", "11025"}})
}

func (b *bench) g3ruh(ctx context.Context) (result, error) {
	return b.packets(ctx, []packetFile{{"9600", "44100"}, {"9600", "48000"}, {"9600", "96000"}})
}

// packets gives decode, Dire Wolf and multimon-ng the same files from Dire Wolf's generator.
func (b *bench) packets(ctx context.Context, files []packetFile) (result, error) {
	binary, err := b.binary(ctx)
	if err != nil {
		return result{}, err
	}
	r := result{title: fmt.Sprintf("decode, gen_packets -n %d: frames of each %d, as the noise rises", afskFrames, afskFrames/afskLevels)}
	lead, wrong, file := math.MaxInt, 0, b.path("afsk.wav")
	for _, c := range files {
		if _, err := proc.Output(ctx, exec.Command("gen_packets", "-n", strconv.Itoa(afskFrames), "-B", c.baud, "-r", c.rate, "-o", file)); err != nil {
			return result{}, err
		}
		var we struct{ Fields []string }
		if err := b.decode(ctx, []string{binary, "decode", file, "--json"}, &we); err != nil {
			return result{}, err
		}
		ours, total := afskTally(strings.Join(we.Fields, "\n"))
		wrong += len(we.Fields) - total
		r.figure(fmt.Sprintf("%s baud, %s S/s, iqbook", c.baud, c.rate), "%2d\t%d", ours, total)
		peers := [][]string{{"atest", "-B", c.baud, file}}
		if mode, ok := multimonModes[c.baud]; ok {
			peers = append(peers, []string{"multimon-ng", "-q", "-t", "wav", "-a", mode, file})
		}
		for _, peer := range peers {
			out, err := proc.Output(ctx, exec.Command(peer[0], peer[1:]...))
			if err != nil {
				return result{}, err
			}
			theirs, total := afskTally(string(out))
			if total == 0 {
				return result{}, fmt.Errorf("%s read nothing at %s baud and %s S/s", peer[0], c.baud, c.rate)
			}
			r.figure("    "+peer[0], "%2d\t%d", theirs, total)
			for level := range theirs {
				lead = min(lead, ours[level]-theirs[level])
			}
		}
	}
	r.judge("more frames than either peer, at the worst level", float64(lead), atLeast(0))
	r.judge("frames that are wrong or repeated", float64(wrong), atMost(0))
	return r, nil
}

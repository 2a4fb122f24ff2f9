//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/system/proc"
	"github.com/iqbook/iqbook/lessons/wavebird"
)

// solved is a run of `iqbook solve`: the least times of several, and the most memory.
type solved struct {
	cost
	lesson.Solution
}

func (s solved) String() string {
	return fmt.Sprintf("%.3f s (%.2f s of processor time), %.0f MB", s.seconds, s.cpuSeconds, s.megabytes)
}

// binary builds iqbook, and returns its path.
func (b *bench) binary(ctx context.Context) (string, error) {
	return b.once("iqbook", func(path string) error {
		_, err := proc.Output(ctx, exec.Command("go", "build", "-o", path, "."))
		return err
	})
}

// solve times the real binary from its start to its end.
func (b *bench) solve(ctx context.Context, name, file string) (solved, error) {
	binary, err := b.binary(ctx)
	if err != nil {
		return solved{}, err
	}
	s := solved{cost: cost{seconds: math.Inf(1), cpuSeconds: math.Inf(1)}}
	for range b.runs {
		c, err := b.metered(func(meter []string) error {
			return b.decode(ctx, append(meter, binary, "solve", name, file, "--json"), &s.Solution)
		})
		if err != nil {
			return solved{}, err
		}
		s.cost = cost{min(s.seconds, c.seconds), min(s.cpuSeconds, c.cpuSeconds), max(s.megabytes, c.megabytes)}
	}
	return s, nil
}

func (b *bench) solvePass(ctx context.Context, seconds int) (file string, s solved, err error) {
	if file, err = b.pass(ctx, seconds); err != nil {
		return "", s, err
	}
	if s, err = b.solve(ctx, "doppler", file); err == nil && s.Message != passMessage {
		err = fmt.Errorf("sent %q, and received %q", passMessage, s.Message)
	}
	return file, s, err
}

func percentOfCopies(copies, seconds int) float64 { return 100 * float64(copies) / copiesSent(seconds) }

func (b *bench) doppler(ctx context.Context) (result, error) {
	file, we, err := b.solvePass(ctx, passSeconds)
	if err != nil {
		return result{}, err
	}
	they, err := b.ask(ctx, theirs(), job{Name: "doppler", Input: file, Text: passText})
	if err != nil {
		return result{}, err
	}
	r := result{title: fmt.Sprintf("solve doppler, %d s at an Es/N0 of %d dB, on all cores", passSeconds, passEsN0)}
	r.figure("iqbook", "%v, %.2f%% of copies", we, percentOfCopies(we.Copies, passSeconds))
	for _, way := range they {
		share := percentOfCopies(way.Copies, passSeconds)
		if share < 95 {
			return result{}, fmt.Errorf("%s did not stay locked: it received %.1f%% of copies", way.Name, share)
		}
		r.figure(way.Name, "%.3f s, %.2f%% of copies", way.Seconds, share)
	}
	r.judge("times as fast as "+they[0].Name, they[0].Seconds/we.seconds, atLeast(4))
	r.judge("times as fast as "+they[1].Name, they[1].Seconds/we.seconds, target{})
	r.judge("megabytes", we.megabytes, atMost(100))
	r.judge("per cent of copies", percentOfCopies(we.Copies, passSeconds), atLeast(99.5))
	return r, nil
}

func (b *bench) longPass(ctx context.Context) (result, error) {
	const longSeconds = 10 * passSeconds
	_, usual, err := b.solvePass(ctx, passSeconds)
	if err != nil {
		return result{}, err
	}
	file, long, err := b.solvePass(ctx, longSeconds)
	if err != nil {
		return result{}, err
	}
	r := result{title: "solve doppler, on a pass ten times as long"}
	r.figure(fmt.Sprint(passSeconds, " s"), "%v", usual)
	r.figure(fmt.Sprint(longSeconds, " s"), "%v", long)
	r.judge("times the time", long.seconds/usual.seconds, atMost(11))
	r.judge("times the memory", long.megabytes/usual.megabytes, atMost(1.25))
	r.judge("per cent of copies", percentOfCopies(long.Copies, longSeconds), atLeast(99.5))
	return r, os.Remove(file)
}

// wavebird solves the lesson's capture, repeated to fill ten seconds or so.
func (b *bench) wavebird(ctx context.Context) (result, error) {
	const bytesPerSecond, burstsPerSecond = 2 * 4e6, 250
	l := wavebird.Lesson()
	file, err := os.Create(b.path("wavebird.cs8"))
	if err != nil {
		return result{}, err
	}
	if err := errors.Join(l.Captures[0].Transmit(ctx, file, l.Message, 1, func(float64) {}), file.Close()); err != nil {
		return result{}, err
	}
	data, err := os.ReadFile(file.Name())
	if err != nil {
		return result{}, err
	}
	data = bytes.Repeat(data, 10*bytesPerSecond/len(data)+1)
	if err := os.WriteFile(file.Name(), data, 0o644); err != nil {
		return result{}, err
	}
	we, err := b.solve(ctx, l.Name, file.Name())
	if err != nil {
		return result{}, err
	}
	seconds := float64(len(data)) / bytesPerSecond
	bursts := int(math.Round(seconds * burstsPerSecond))
	if we.Text != l.Message || len(we.Packets) != bursts {
		return result{}, fmt.Errorf("sent %q in %d packets, and received %q in %d", l.Message, bursts, we.Text, len(we.Packets))
	}
	r := result{title: "solve wavebird, at 4 MS/s, on all cores"}
	r.figure("iqbook", "%v", we)
	r.figure("the recording", "%.3f s, %d packets", seconds, bursts)
	r.judge("times real time", seconds/we.seconds, atLeast(10))
	return r, nil
}

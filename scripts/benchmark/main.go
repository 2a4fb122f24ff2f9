//go:build linux

// Benchmark runs iqbook beside its peers, and prints how each target stands.
// scripts/bench calls it from the top of the repository, and
// docs/performance.md has the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// A row is one piece of work, which may have several targets.
type row struct {
	name    string
	needs   []string // Debian's packages
	measure func(*bench, context.Context) (result, error)
}

var rows = []row{
	{"fir", []string{"gnuradio", "libliquid-dev", "python3-scipy"}, (*bench).fir},
	{"interpolate", []string{"gnuradio", "libliquid-dev", "python3-scipy"}, (*bench).interpolate},
	{"mixer", []string{"gnuradio", "libliquid-dev", "python3-scipy"}, (*bench).mixer},
	{"phase", nil, (*bench).phase},
	{"fft", []string{"python3-scipy"}, (*bench).fft},
	{"doppler", []string{"gnuradio", "python3-scipy", "time"}, (*bench).doppler},
	{"long", []string{"time"}, (*bench).longPass},
	{"wavebird", []string{"time"}, (*bench).wavebird},
	{"air", nil, (*bench).air},
	{"stereo", nil, (*bench).stereo},
	{"rds", []string{"gnuradio", "gr-rds", "time"}, (*bench).rds},
	{"sensor", []string{"rtl-433", "time"}, (*bench).sensor},
	{"adsb", []string{"dump1090-mutability", "time"}, (*bench).adsb},
	{"afsk", []string{"direwolf", "multimon-ng", "sox"}, (*bench).afsk},
	{"g3ruh", []string{"direwolf", "multimon-ng", "sox"}, (*bench).g3ruh},
	{"pocsag", []string{"multimon-ng", "sox"}, (*bench).pocsag},
	{"lora", []string{"time"}, (*bench).lora},
	{"decode", []string{"time"}, (*bench).decodeAll},
	{"cells", nil, (*bench).cells},
	{"browser", []string{"chromium"}, (*bench).browser},
	{"room", nil, (*bench).room},
	{"spectrogram", []string{"python3-matplotlib", "python3-scipy", "time"}, (*bench).spectrogram},
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "scripts/bench:", err)
		os.Exit(1)
	}
}

func run() error {
	if len(os.Args) == 3 && os.Args[1] == workerCommand {
		return work(os.Args[2])
	}
	runs := flag.Int("runs", 5, "take the best of `N` runs")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: scripts/bench [-runs N] [ROW]...\nrows: %s\n", rowNames())
		flag.PrintDefaults()
	}
	flag.Parse()
	if *runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	chosen, err := choose(flag.Args())
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()
	peers, err := findPeers(ctx, chosen)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "iqbook-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	fmt.Printf("%s\n%s\n", hardware(), peers)
	return (&bench{dir: dir, runs: *runs}).measure(ctx, chosen)
}

// measure prints each row as it ends. A missed target is a finding, not an error.
func (b *bench) measure(ctx context.Context, chosen []row) error {
	var missed []string
	var failures []error
	for _, r := range chosen {
		found, err := r.measure(b, ctx)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", r.name, err))
			continue
		}
		found.print(os.Stdout, r.name)
		if !found.met() {
			missed = append(missed, r.name)
		}
	}
	fmt.Printf("\nRows that meet their targets: %d of %d.\n", len(chosen)-len(missed)-len(failures), len(chosen))
	if missed != nil {
		fmt.Printf("Missed: %s.\n", strings.Join(missed, ", "))
	}
	return errors.Join(failures...)
}

func choose(names []string) ([]row, error) {
	if len(names) == 0 {
		return rows, nil
	}
	var chosen []row
	for _, name := range names {
		at := slices.IndexFunc(rows, func(r row) bool { return r.name == name })
		if at < 0 {
			return nil, fmt.Errorf("there is no row %q; choose from %s", name, rowNames())
		}
		chosen = append(chosen, rows[at])
	}
	return chosen, nil
}

func rowNames() string {
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	return strings.Join(names, ", ")
}

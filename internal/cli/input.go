package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/input"
	"github.com/iqbook/iqbook/internal/base/rtltcp"
	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/pkg/capture"
	_ "github.com/iqbook/iqbook/pkg/capture/sound" // the command opens FLAC, MP3 and Ogg Vorbis
)

// addInputFlags gives cmd the flags of every command that reads a capture, and returns what they set.
func addInputFlags(cmd *cobra.Command) *capture.Options {
	forced := new(capture.Options)
	flags := cmd.Flags()
	flags.Var((*rateFlag)(&forced.Rate), "rate", "the capture's samples a second, such as 48000, 48k or 2.4M")
	flags.StringVar(&forced.Format, "format", "", "the capture's `FORMAT`: an extension (cs16), a SigMF datatype (ri16_be), or just iq or real")
	flags.IntVar(&forced.Channel, "channel", 0, "read only channel `N`, counting from 1")
	addRadioFlags(cmd, forced)
	cmd.PreRunE = func(_ *cobra.Command, args []string) error {
		if err := checkRadioFlags(cmd, args); err != nil {
			return err
		}
		if flags.Changed("channel") && forced.Channel == 0 {
			return wrongCallf("there is no channel 0; they count from 1")
		}
		if err := forced.Validate(); err != nil {
			return wrongCall{err}
		}
		return nil
	}
	return forced
}

func (a *App) warn(name string, warnings []string) {
	for _, warning := range warnings {
		a.say("warning: %s", terminal.Line(name+": "+warning))
	}
}

// withCapture opens a capture for reading by window, and prints its warnings
// after use. Ctrl-C during a pipe ends only the recording: use then gets a
// context that lasts until the next.
func (a *App) withCapture(ctx context.Context, path string, forced, assumed capture.Options, use func(context.Context, *capture.File) error) error {
	if rtltcp.IsAddress(path) && forced.Duration == 0 {
		forced.Duration = wholeSeconds
		a.say("Recording %d seconds; --duration sets another time, and Ctrl-C ends it sooner.", wholeSeconds)
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	progress := terminal.Bar(a.Stderr)
	file, err := capture.OpenContext(ctx, path, forced, assumed, progress.Bytes)
	progress.Done()
	signal.Stop(interrupts)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if len(interrupts) > 0 {
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(context.WithoutCancel(ctx), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
		a.say("The recording ended after %d samples. Ctrl-C again stops the work on it.", file.Samples)
	}
	err = use(ctx, file)
	a.warn(input.Name(path), file.Report().Warnings)
	a.noteLoss(file.Report())
	if err != nil && ctx.Err() == nil {
		return uninterrupted{err}
	}
	return err
}

// withStream opens a capture for one pass, and shows its progress.
func (a *App) withStream(ctx context.Context, path string, forced capture.Options, use func(*capture.Stream) error) error {
	progress := terminal.Bar(a.Stderr)
	defer progress.Done()
	stream, err := capture.OpenStream(ctx, path, forced, progress.Bytes)
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	if rtltcp.IsAddress(path) && forced.Duration == 0 {
		a.say("Recording until Ctrl-C; --duration sets a time.")
	}
	err = use(stream)
	a.noteLoss(stream.Report())
	return err
}

// withBytes gives use the bytes of a file or a pipe, for one pass, and shows a
// file's progress. Even on a silent pipe, use hears at once when ctx ends.
func (a *App) withBytes(ctx context.Context, path string, use func(io.Reader) error) error {
	stat, err := input.Stat(path)
	switch {
	case err != nil:
		return input.WithoutPath(err)
	case stat.IsDir():
		return errors.New("is a folder; name a file inside it")
	case stat.Mode()&fs.ModeDevice != 0:
		return errors.New("is a terminal or a device; name a file, or pipe one in")
	}
	reader, writer := io.Pipe()
	defer func() { _ = reader.Close() }()
	defer context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })()
	go func() { writer.CloseWithError(input.WithoutPath(input.Copy(writer, path, stat))) }()

	progress := terminal.Bar(a.Stderr)
	defer progress.Done()
	err = use(&input.Counter{Reader: reader, Total: stat.Size(), Progress: func(done, total int64) {
		if stat.Mode().IsRegular() && done > 0 {
			progress.Bytes(done, total)
		}
	}})
	return cmp.Or(ctx.Err(), err)
}

// uninterrupted is a failure to report as it is, even after a Ctrl-C.
type uninterrupted struct{ error }

func (u uninterrupted) Unwrap() error { return u.error }

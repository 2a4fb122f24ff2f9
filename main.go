// Iqbook is a workbook of Go notebooks that teaches software radio.
// Run `iqbook lab` to open it, and `iqbook help` for the other commands.
package main

import (
	"context"
	"embed"
	"os"
	"os/signal"
	"syscall"

	"github.com/iqbook/iqbook/docs"
	"github.com/iqbook/iqbook/internal/cli"
	"github.com/iqbook/iqbook/lessons"
)

// source is all that a notebook's cells can import, and the kernel that runs them, so that the binary needs no clone.
//
//go:embed go.mod go.sum pkg lessons/*/exercises internal/base internal/jupyter/kernel internal/jupyter/page internal/jupyter/program
var source embed.FS

// module is all that a site compiles for the browser. Cells are not built from it, so that a change to a lesson's text recompiles nothing.
//
//go:embed go.mod go.sum pkg lessons internal
var module embed.FS

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// A closed pipe, as in `check | head`, must not kill us before we clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	app := cli.App{
		Course: lessons.All(),
		Source: source,
		Module: module,
		Pages:  docs.ForLearners,
		Name:   cli.Invocation(os.Args[0]),
		Stdout: os.Stdout,
		Stderr: os.Stderr,
	}
	code := app.Run(ctx, os.Args[1:])
	stop()
	os.Exit(code)
}

package walkthrough

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/system/proc"
)

const signature = "func Transmit(w io.WriteSeeker, flag string, seed uint64) error"

// patience is how long a transmitter may take over one capture. A class waits for one a person.
var patience = time.Minute

// caller makes a program of the author's function. Its names are unlikely to be theirs.
const caller = `package main

import (
	iqbookFmt "fmt"
	iqbookOS "os"
	iqbookStrconv "strconv"
)

func main() {
	seed, _ := iqbookStrconv.ParseUint(iqbookOS.Args[3], 10, 64)
	file, err := iqbookOS.Create(iqbookOS.Args[1])
	if err == nil {
		err = Transmit(file, iqbookOS.Args[2], seed)
	}
	if err == nil {
		err = file.Close()
	}
	if err != nil {
		iqbookFmt.Fprintln(iqbookOS.Stderr, err)
		iqbookOS.Exit(1)
	}
}
`

// loadTransmitter returns nil if dir has none.
func loadTransmitter(dir string, build Builder) (lesson.Transmitter, error) {
	source, err := readGo(dir, transmitterFile)
	if source == nil {
		return nil, err
	}
	path := filepath.Join(dir, transmitterFile)
	if !slices.ContainsFunc(source.syntax.Decls, isTransmit) {
		return nil, fmt.Errorf("%s must declare %s", path, signature)
	}
	files := map[string]string{"main.go": caller, transmitterFile: fmt.Sprintf("package main\n//line %s:%d\n%s", transmitterFile, source.line, source.body)}
	var once sync.Once
	var program string
	var unbuilt error
	return func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, _ lesson.Progress) error {
		once.Do(func() { program, unbuilt = build(ctx, files) })
		if unbuilt != nil {
			return fmt.Errorf("cannot build %s: %w", path, unbuilt)
		}
		if err := runTransmitter(ctx, program, w, message, seed); err != nil {
			return fmt.Errorf("%s %w", path, err)
		}
		return nil
	}, nil
}

func isTransmit(d ast.Decl) bool {
	f, ok := d.(*ast.FuncDecl)
	return ok && f.Recv == nil && f.Name.Name == "Transmit" && f.Type.Params.NumFields() == 3 && f.Type.Results.NumFields() == 1
}

// runTransmitter's error follows the transmitter's name. It runs in an empty folder, so that it works alike wherever it is copied.
func runTransmitter(ctx context.Context, program string, w io.Writer, message string, seed uint64) error {
	const out = "capture"
	dir, err := os.MkdirTemp("", "iqbook-")
	if err != nil {
		return fmt.Errorf("has nowhere to run: %w", err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var said proc.Tail
	cmd := exec.Command(program, out, message, strconv.FormatUint(seed, 10))
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &said, &said
	if err := proc.Run(limited, cmd); errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return fmt.Errorf("was stopped after %v; look for an endless loop, or make a shorter capture", patience)
	} else if err != nil {
		return said.Explain(fmt.Errorf("failed: %w", err))
	}
	if stat, err := os.Stat(filepath.Join(dir, out)); err != nil || stat.Size() == 0 {
		return errors.New("wrote nothing; Transmit must write the whole capture to w, as capture.WriteWAV and capture.WriteIQ do")
	}
	if err := copyFile(w, dir, out); err != nil {
		return fmt.Errorf("made a capture that cannot be kept: %w", err)
	}
	return nil
}

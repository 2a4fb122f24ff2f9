// Package toolchain sets up Jupyter and the Go kernel, privately, and runs
// notebooks with them: in JupyterLab, or headlessly.
package toolchain

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"runtime"

	"github.com/iqbook/iqbook/internal/system/cache"
	"github.com/iqbook/iqbook/internal/system/proc"
)

// The kernel, as a notebook's metadata names it.
const (
	KernelName        = "iqbook"
	KernelDisplayName = "Go (iqbook)"
)

// Toolchain is a Jupyter and a kernel that are ready to use.
type Toolchain struct {
	cache  *cache.Cache
	source *cache.Source // the module that cells import
	goTool goTool
	python python
	gonb   string // goimports lies beside it
	kernel string // the process that stands before GoNB; "" for none
	// archives lists the compiled packages, as the linker's -importcfg does; "" leaves every build to go.
	archives string
	// libraryEnv moves the Go caches that cells build from; nil leaves the user's own.
	libraryEnv []string
}

// Ensure installs whatever is missing and reports progress to log. source
// holds go.mod, go.sum and the packages that cells may import. When all is in
// place it prints nothing and needs no network.
func Ensure(ctx context.Context, source fs.FS, log io.Writer) (*Toolchain, error) {
	if err := checkSystem(runtime.GOOS); err != nil {
		return nil, err
	}
	c, err := cache.Open(log)
	if err != nil {
		return nil, err
	}
	t := &Toolchain{cache: c}
	if err := t.ensure(ctx, source, ensureJupyter); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Toolchain) ensure(ctx context.Context, source fs.FS, jupyter func(context.Context, *cache.Cache) (python, error)) error {
	ctx, cancel := proc.FollowGoRun(ctx)
	defer cancel()

	files, err := t.unpack(ctx, source)
	if err != nil {
		return err
	}
	if t.python, err = jupyter(ctx, t.cache); err != nil {
		return err
	}
	if t.gonb, err = t.buildKernel(ctx, files["go.mod"]); err != nil {
		return err
	}
	packages := append(importable(files), favourites...)
	if err := t.warm(ctx, packages); err != nil {
		return err
	}
	t.archives = t.listArchives(ctx, packages)
	t.kernel, err = t.buildWrapper(ctx)
	return err
}

// unpack puts the module in the cache, finds the Go that builds it, and returns its files.
func (t *Toolchain) unpack(ctx context.Context, source fs.FS) (files map[string][]byte, err error) {
	if files, err = readSource(source); err != nil {
		return nil, err
	}
	if t.source, err = t.cache.Unpack(ctx, files); err != nil {
		return nil, err
	}
	t.goTool, err = findGo(ctx, t.source.Dir)
	return files, err
}

// Plain returns t with GoNB as it comes, in which the library draws for itself.
func (t *Toolchain) Plain() *Toolchain {
	plain := *t
	plain.kernel, plain.goTool.plain = "", true
	return &plain
}

func checkSystem(goos string) error {
	switch goos {
	case "linux", "darwin":
		return nil
	case "windows":
		return fmt.Errorf("the notebook kernel does not run on Windows itself; run iqbook in WSL (`wsl --install`), or in a Linux container with Docker")
	default:
		return fmt.Errorf("notebooks run on Linux and macOS, not on %s; run iqbook in a Linux virtual machine", goos)
	}
}

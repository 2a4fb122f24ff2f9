package toolchain

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/iqbook/iqbook/internal/system/proc"
)

const (
	gonbModule  = "github.com/janpfeifer/gonb"
	toolsModule = "golang.org/x/tools"

	// gopls does not compile with our other dependencies, so go.mod cannot pin it.
	goplsVersion = "v0.23.0"
)

// favourites are compiled ahead with the library, as a learner will want them.
var favourites = strings.Fields(`
	bufio bytes cmp encoding/base64 encoding/binary encoding/hex encoding/json flag fmt
	hash/crc32 image/color image/png maps math math/bits math/cmplx math/rand math/rand/v2
	os regexp slices sort strconv strings sync time unicode
	github.com/janpfeifer/gonb/gonbui
	gonum.org/v1/gonum/cmplxs gonum.org/v1/gonum/dsp/fourier gonum.org/v1/gonum/dsp/window
	gonum.org/v1/gonum/floats gonum.org/v1/gonum/mat gonum.org/v1/gonum/stat
	gonum.org/v1/plot/plotter`)

// buildKernel builds gonb and goimports at the versions in goMod, and returns
// gonb's path. Both parse Go, so a new Go builds them anew.
func (t *Toolchain) buildKernel(ctx context.Context, goMod []byte) (string, error) {
	mod, err := modfile.ParseLax("go.mod", goMod, nil)
	if err != nil {
		return "", err
	}
	pinned := make(map[string]string)
	for _, r := range mod.Require {
		pinned[r.Mod.Path] = r.Mod.Version
	}
	name := strings.Join([]string{"gonb", pinned[gonbModule], "goimports", pinned[toolsModule], t.goTool.release()}, "-")
	return t.cache.Install(ctx, name, "gonb", func(dir string) error {
		return t.cache.Step("Building the Go kernel", func() error {
			return runBuild(ctx, t.goCommand("build", "-o", dir+"/", gonbModule, toolsModule+"/cmd/goimports"))
		})
	})
}

// buildWrapper builds package kernel, and returns its path. It draws what this
// source's library describes, so it is kept with that source.
func (t *Toolchain) buildWrapper(ctx context.Context) (string, error) {
	return t.cache.Within(t.source).Install(ctx, "kernel-"+t.goTool.release(), "kernel", func(dir string) error {
		return t.cache.Step("Building what draws the figures", func() error {
			return runBuild(ctx, t.libraryCommand("build", "-o", dir+"/", "./internal/jupyter/kernel"))
		})
	})
}

// warm compiles ahead what cells will import. It asks Go what is missing, and
// so notices a cache that has been cleaned or trimmed.
func (t *Toolchain) warm(ctx context.Context, packages []string) error {
	list := t.libraryCommand(append([]string{"list", "-f", "{{if .Stale}}{{.ImportPath}}{{end}}"}, packages...)...)
	list.Env = append(list.Env, offline...)
	if stale, err := proc.Output(ctx, list); err == nil && len(bytes.TrimSpace(stale)) == 0 {
		return nil
	}
	return t.cache.Step("Compiling the library for notebooks", func() error {
		// Cells are built offline, and may import any module in go.mod.
		if err := runBuild(ctx, t.libraryCommand("mod", "download")); err != nil {
			return err
		}
		return runBuild(ctx, t.libraryCommand(append([]string{"build"}, packages...)...))
	})
}

// listArchives returns where the compiled packages are, with all that they import, or "".
// Only on Linux has linking them by hand been tried.
func (t *Toolchain) listArchives(ctx context.Context, packages []string) string {
	if t.goTool.GOHOSTOS != "linux" {
		return ""
	}
	list := t.libraryCommand(append([]string{"list", "-export", "-deps", "-f", "{{if .Export}}packagefile {{.ImportPath}}={{.Export}}{{end}}"}, packages...)...)
	list.Env = append(list.Env, offline...)
	archives, err := proc.Output(ctx, list)
	if err != nil {
		return "" // cells are only slower
	}
	return string(archives)
}

const goplsName = "gopls-" + goplsVersion

// goplsDir is where gopls is, or will be once installGopls succeeds.
func (t *Toolchain) goplsDir() string {
	path, _ := t.cache.Installed(goplsName, "gopls")
	return filepath.Dir(path)
}

// AddCompletion installs code completion now, which a server otherwise does
// in the background.
func (t *Toolchain) AddCompletion(ctx context.Context) error {
	if _, ok := t.cache.Installed(goplsName, "gopls"); ok {
		return nil
	}
	ctx, cancel := proc.FollowGoRun(ctx)
	defer cancel()
	return t.cache.Step("Building code completion", func() error { return t.installGopls(ctx) })
}

// installGopls installs code completion, on one core so as to leave the
// others to the learner's cells.
func (t *Toolchain) installGopls(ctx context.Context) error {
	_, err := t.cache.Quiet().Install(ctx, goplsName, "gopls", func(dir string) error {
		cmd := t.goCommand("install", toolsModule+"/gopls@"+goplsVersion)
		cmd.Env = append(cmd.Env, "GOBIN="+dir, "GOMAXPROCS=1")
		return runBuild(ctx, cmd)
	})
	return err
}

// runBuild runs a go command that may download and compile.
func runBuild(ctx context.Context, cmd *exec.Cmd) error {
	_, err := buildOutput(ctx, cmd)
	return err
}

// buildOutput is runBuild, and returns what the command printed.
func buildOutput(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	// Go leaves its work folder behind when it is stopped.
	work, err := os.MkdirTemp("", "iqbook-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	cmd.Env = append(cmd.Env, "GOTMPDIR="+work)
	printed, err := proc.Output(ctx, cmd)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("cannot build what notebooks need: %w\nIf a download failed, connect to the internet and run this again", err)
	}
	return printed, err
}

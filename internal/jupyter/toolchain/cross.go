package toolchain

import (
	"context"
	"io/fs"
	"os/exec"
	"path/filepath"

	"github.com/iqbook/iqbook/internal/system/cache"
)

// Cross is the installed Go, set to build a module for a web page.
type Cross struct{ t Toolchain }

// ForBrowser unpacks the module in source, less its tests.
func ForBrowser(ctx context.Context, c *cache.Cache, source fs.FS) (*Cross, error) {
	x := &Cross{Toolchain{cache: c}}
	_, err := x.t.unpack(ctx, source)
	return x, err
}

// Dir is where the module lies. Its name is the hash of its content.
func (x *Cross) Dir() string { return x.t.source.Dir }

// Release is Go's version, fit for a folder's name.
func (x *Cross) Release() string { return x.t.goTool.release() }

// InGo returns the path of a slash-separated name within Go's own folder.
func (x *Cross) InGo(name string) string {
	return filepath.Join(x.t.goTool.GOROOT, filepath.FromSlash(name))
}

// Go runs a verb of the go command that builds, and returns what it prints. env overrides its environment.
func (x *Cross) Go(ctx context.Context, env []string, verb string, args ...string) ([]byte, error) {
	// With -trimpath, what is built names no folder of this machine, and is reused wherever the source lies.
	return buildOutput(ctx, x.command(env, append([]string{verb, "-trimpath", "-pgo=off"}, args...)))
}

func (x *Cross) command(env, args []string) *exec.Cmd {
	cmd := x.t.goCommand(args...)
	cmd.Env = append(append(cmd.Env, "GOOS=js", "GOARCH=wasm", "GOWASM=", "GOEXPERIMENT="), env...)
	return cmd
}

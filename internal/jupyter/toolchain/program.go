package toolchain

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/iqbook/iqbook/internal/system/cache"
	"github.com/iqbook/iqbook/internal/system/proc"
)

// BuildProgram compiles the files of a package main against the library in source, and returns
// the program's path. It needs Go, and no Jupyter.
func BuildProgram(ctx context.Context, source fs.FS, log io.Writer, files map[string]string) (string, error) {
	c, err := cache.Open(log)
	if err != nil {
		return "", err
	}
	t := &Toolchain{cache: c}
	if _, err := t.unpack(ctx, source); err != nil {
		return "", err
	}
	name := fmt.Sprintf("program-%.8x-%s", sha256.Sum256(fmt.Appendf(nil, "%q", files)), t.goTool.release())
	return c.Within(t.source).Install(ctx, name, "program", func(dir string) error {
		s, err := newScratch()
		if err != nil {
			return err
		}
		defer s.remove()
		args := []string{"build", "-o", filepath.Join(dir, "program")}
		for name, text := range files {
			if err := os.WriteFile(s.path(name), []byte(text), 0o600); err != nil {
				return err
			}
			args = append(args, s.path(name))
		}
		cmd := t.goCommand(args...)
		cmd.Env = append(cmd.Env, "GOTMPDIR="+string(s))
		if _, err = proc.Output(ctx, cmd); err != nil && ctx.Err() == nil {
			return errors.New(strings.ReplaceAll(err.Error(), string(s)+"/", ""))
		}
		return err
	})
}

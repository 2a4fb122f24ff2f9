package live

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/iqbook/iqbook/internal/site/wasm"
)

var (
	// otherRules matches the compiler's generated rules for a machine, whose name starts with a capital or a digit.
	otherRules = regexp.MustCompile(`^rewrite([A-Z0-9][A-Za-z0-9]*)\.go$`)
	// otherBackEnd matches a line of its main.go that imports or lists one.
	otherBackEnd = regexp.MustCompile(`(?m)^.*\b(amd64|arm|arm64|loong64|mips|mips64|ppc64|riscv64|s390x|x86)("|\.Init,)\n`)
)

// tools returns the folder that holds the installed Go's compile and link, as WebAssembly.
func (b *Builder) tools(ctx context.Context) (string, error) {
	compile, err := b.cache.Install(ctx, "browser-compiler-"+b.cross.Release(), "compile", func(dir string) error {
		return b.cache.Step("Building Go's compiler for browsers", func() error {
			overlay, err := b.withoutOtherMachines()
			if err != nil {
				return fmt.Errorf("cannot read the source of Go's compiler: %w; install Go whole, from https://go.dev/dl", err)
			}
			// Go refuses an overlay within its module cache, where a toolchain that it has downloaded lies. These need no module.
			return b.buildWith(ctx, overlay, []string{"GOMODCACHE=" + filepath.Join(dir, "modules"), "GO111MODULE=off"}, dir, "cmd/compile", "cmd/link")
		})
	})
	return filepath.Dir(compile), err
}

// withoutOtherMachines returns an overlay that leaves the compiler only its back end for WebAssembly, for a smaller download.
func (b *Builder) withoutOtherMachines() (map[string]string, error) {
	main, rules := b.cross.InGo("src/cmd/compile/main.go"), b.cross.InGo("src/cmd/compile/internal/ssa")
	text, err := os.ReadFile(main)
	if err != nil {
		return nil, err
	}
	overlay := map[string]string{main: otherBackEnd.ReplaceAllString(string(text), "")}
	entries, err := os.ReadDir(rules)
	for _, entry := range entries {
		if found := otherRules.FindStringSubmatch(entry.Name()); found != nil && found[1] != "Wasm" {
			overlay[filepath.Join(rules, entry.Name())] = fmt.Sprintf(
				"package ssa\n\nfunc rewriteValue%s(*Value) bool { return false }\nfunc rewriteBlock%[1]s(*Block) bool { return false }\n", found[1])
		}
	}
	return overlay, err
}

// addTool packs the compiler or the linker, made to run in memory that the host lends it.
func addTool(out *packer, path string) string {
	module, err := os.ReadFile(path)
	if err == nil {
		module, err = wasm.BorrowMemory(module)
	}
	out.err = errors.Join(out.err, err)
	return out.add(module)
}

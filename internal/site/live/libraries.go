package live

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha512"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/system/cache"
)

//go:embed libraries.txt
var pinned string

// registryVariable is npm's own setting for a mirror of its registry.
const registryVariable = "npm_config_registry"

// licences is the file in which a site credits what it carries.
const licences = "licences.txt"

// library is a line of libraries.txt.
type library struct{ name, version, module, checksum string }

// scriptOf returns the name that a package's module has in a site.
func scriptOf(name string) string {
	return "npm-" + strings.NewReplacer("@", "", "/", "-").Replace(name) + ".js"
}

// installLibraries returns the folder that holds each pinned module, and their licences. It needs no Node.
func installLibraries(ctx context.Context, c *cache.Cache) (string, error) {
	credits, err := c.Install(ctx, "browser-editor-"+shortHash([]byte(pinned)), licences, func(dir string) error {
		return c.Step("Downloading the editor", func() error {
			var credits []byte
			for line := range strings.Lines(pinned) {
				if line[0] == '#' {
					continue
				}
				fields := strings.Fields(line)
				l := library{fields[0], fields[1], fields[2], fields[3]}
				script, licence, err := l.download(ctx, cmp.Or(os.Getenv(registryVariable), "https://registry.npmjs.org"))
				if err != nil {
					return fmt.Errorf("cannot download %s: %w; connect to the internet and run this again, or set %s to a mirror", l.name, err, registryVariable)
				}
				credits = fmt.Appendf(credits, "== %s %s\n\n%s\n", l.name, l.version, licence)
				if err := os.WriteFile(filepath.Join(dir, scriptOf(l.name)), script, 0o644); err != nil {
					return err
				}
			}
			return os.WriteFile(filepath.Join(dir, licences), credits, 0o644)
		})
	})
	return filepath.Dir(credits), err
}

func (l library) download(ctx context.Context, registry string) (script, licence []byte, err error) {
	const patience, largest = 2 * time.Minute, 16 << 20 // each is under a megabyte
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	address := fmt.Sprintf("%s/%s/-/%s-%s.tgz", strings.TrimSuffix(registry, "/"), l.name, path.Base(l.name), l.version)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = response.Body.Close() }()
	archive, err := io.ReadAll(io.LimitReader(response.Body, largest))
	switch sum := sha512.Sum512(archive); {
	case err != nil:
		return nil, nil, err
	case response.StatusCode != http.StatusOK:
		return nil, nil, fmt.Errorf("the server answered %s", response.Status)
	case "sha512-"+base64.StdEncoding.EncodeToString(sum[:]) != l.checksum:
		return nil, nil, errors.New("the server sent another file than the pinned one")
	}
	return l.unpack(archive)
}

func (l library) unpack(archive []byte) (script, licence []byte, err error) {
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	for files := tar.NewReader(plain); err == nil; {
		var header *tar.Header
		if header, err = files.Next(); err != nil {
			break
		}
		switch name := strings.TrimPrefix(header.Name, "package/"); {
		case name == l.module:
			script, err = io.ReadAll(files)
		case strings.HasPrefix(name, "LICENSE"):
			licence, err = io.ReadAll(files)
		}
	}
	if !errors.Is(err, io.EOF) || script == nil {
		return nil, nil, fmt.Errorf("its archive has no %s: %w", l.module, err)
	}
	return script, licence, nil
}

package live

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// addPrograms builds the host, and a transmitter for each lesson, so that a page downloads no other's.
func (b *Builder) addPrograms(ctx context.Context, out *packer, lessons []Lesson, p *Parts) (err error) {
	const transmitter = "package main\n\nimport (\n\tlesson %q\n\t%q\n)\n\nfunc main() { transmit.Main(lesson.Lesson()) }\n"
	mains, packages := map[string]string{}, []string{"./internal/site/host"}
	p.Captures = map[string]map[string]string{}
	for _, l := range lessons {
		if l.Folder != "" {
			if p.Captures[l.Name], err = addCaptures(ctx, out, l.Lesson); err != nil {
				return err
			}
			continue
		}
		folder := "./internal/site/transmit/send-" + l.Name
		mains[filepath.Join(b.cross.Dir(), folder, "main.go")] = fmt.Sprintf(transmitter, module+"/lessons/"+l.Name, module+"/internal/site/transmit")
		packages = append(packages, folder)
	}
	built, err := os.MkdirTemp("", "iqbook-live-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(built) }()
	if err := b.buildWith(ctx, mains, nil, built, packages...); err != nil {
		return err
	}
	p.Host, p.Transmitters = out.addFile(filepath.Join(built, "host")), map[string]string{}
	for _, l := range lessons {
		if l.Folder == "" {
			p.Transmitters[l.Name] = out.addFile(filepath.Join(built, "send-"+l.Name))
		}
	}
	return nil
}

// buildWith builds programs into dir, as if each path in overlay held its text.
func (b *Builder) buildWith(ctx context.Context, overlay map[string]string, env []string, dir string, packages ...string) error {
	scratch, err := os.MkdirTemp("", "iqbook-overlay-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	replace := map[string]string{}
	for path, text := range overlay {
		replace[path] = filepath.Join(scratch, fmt.Sprint(len(replace)))
		err = errors.Join(err, os.WriteFile(replace[path], []byte(text), 0o600))
	}
	list := filepath.Join(scratch, "overlay.json")
	data, _ := json.Marshal(map[string]any{"Replace": replace}) // strings always can be
	if err = errors.Join(err, os.WriteFile(list, data, 0o600)); err != nil {
		return err
	}
	_, err = b.cross.Go(ctx, env, "build", append([]string{"-overlay", list, "-ldflags=-s -w", "-o", dir + string(filepath.Separator)}, packages...)...)
	return err
}

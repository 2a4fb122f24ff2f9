package parcel

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
)

const askAgain = "ask for it to be made and sent again"

// The errors of this file follow the parcel's name.

var errTooMany = fmt.Errorf("has over %d files; it must hold one workspace and no more", MostFiles)

func listZip(r io.ReaderAt, size int64) (map[string]entry, error) {
	if size > 2*LargestSum { // its listing alone could fill memory
		return nil, fmt.Errorf("is too large for a handout or a hand-in, at %d MB", size>>20)
	}
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("is not a zip file, or is cut short; name a handout or a hand-in, or %s", askAgain)
	}
	if len(archive.File) > MostFiles {
		return nil, errTooMany
	}
	entries := map[string]entry{}
	for _, file := range archive.File {
		// Windows has zipped with backslashes, and in its own code pages.
		name := strings.TrimPrefix(strings.ToValidUTF8(strings.ReplaceAll(file.Name, `\`, "/"), "_"), "./")
		if name == "" {
			continue
		}
		if !fs.ValidPath(strings.TrimSuffix(name, "/")) || strings.Index(name, ":") == 1 {
			return nil, fmt.Errorf("holds %q, which would leave its folder; do not use it", file.Name)
		}
		if _, repeated := entries[name]; repeated {
			return nil, fmt.Errorf("holds %q twice; %s", name, askAgain)
		}
		if strings.HasSuffix(name, "/") || file.Mode().IsDir() || strings.HasPrefix(name, "__MACOSX/") {
			continue
		}
		entries[name] = entry{}
		if file.Mode().IsRegular() && CheckName(name) == nil {
			entries[name] = entry{int64(min(file.UncompressedSize64, math.MaxInt64)), file.Modified, file.Open}
		}
	}
	return entries, nil
}

func listFolder(folder fs.FS) (map[string]entry, error) {
	entries, seen := map[string]entry{}, 0
	return entries, fs.WalkDir(folder, ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && name != "." && d.Name()[0] == '.' && d.Name() != path.Dir(HandoutPath) {
			return fs.SkipDir
		}
		if err != nil {
			return fmt.Errorf("cannot be read: %w", err)
		}
		if seen++; seen > MostFiles {
			return errTooMany
		}
		if d.IsDir() {
			return nil
		}
		entries[name] = entry{}
		if info, err := d.Info(); err == nil && info.Mode().IsRegular() && CheckName(name) == nil {
			entries[name] = entry{info.Size(), info.ModTime(), func() (io.ReadCloser, error) { return folder.Open(name) }}
		}
		return nil
	})
}

// workspaceIn returns the folder, "" or ending in a slash, that is the workspace: the outermost
// with a handout's record, or else, as when hidden files were left behind, with the hashes of its answers.
func workspaceIn(entries map[string]entry) (string, error) {
	names := slices.Sorted(maps.Keys(entries))
	for _, mark := range []string{HandoutPath, "captures/answers.json"} {
		var tops []string
		for _, name := range names {
			if top, marked := strings.CutSuffix(name, mark); marked && (top == "" || strings.HasSuffix(top, "/")) {
				tops = append(tops, top)
			}
		}
		if slices.Sort(tops); tops == nil {
			continue
		}
		if other := slices.IndexFunc(tops, func(top string) bool { return !strings.HasPrefix(top, tops[0]) }); other > 0 {
			return "", fmt.Errorf("holds several workspaces, such as %q and %q; name each of those folders by itself", tops[0], tops[other])
		}
		return tops[0], nil
	}
	if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }) {
		return "", errors.New("holds zip files, and no workspace; name the zip files that are in it")
	}
	return "", fmt.Errorf("holds no workspace: it has no %s; `iqbook workshop pack` makes a handout, and `iqbook handin` a hand-in", HandoutPath)
}

package capture

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const maxArchiveEntries = 100_000

func isTar(head []byte) bool { return len(head) > 262 && string(head[257:262]) == "ustar" }

// archiveEntry is a file in a tar. It is read where it lies, and never extracted.
type archiveEntry struct {
	name        string
	start, size int64
	plain       bool // neither a link nor sparse
}

// readArchive reads the first recording of a SigMF archive.
func readArchive(file *io.SectionReader, forced Options) (layout, error) {
	entries, err := listArchive(file)
	if err != nil {
		return layout{}, err
	}
	metas := slices.DeleteFunc(slices.Clone(entries), func(e archiveEntry) bool {
		// macOS adds a ._ file for each real one.
		return !strings.EqualFold(path.Ext(e.name), metaExtension) || strings.HasPrefix(path.Base(e.name), "._")
	})
	if len(metas) == 0 {
		return layout{}, fmt.Errorf("the archive has no %s file, so it is not SigMF, or it %w; unpack it with tar, and name a capture inside", metaExtension, errCutShort)
	}
	first := metas[0]
	meta, err := readSigMFMeta(io.NewSectionReader(file, first.start, first.size), first.size)
	if err != nil {
		return layout{}, err
	}
	name, err := meta.datasetName(path.Base(first.name[:len(first.name)-len(metaExtension)] + dataExtension))
	if err != nil {
		return layout{}, err
	}
	at := slices.IndexFunc(entries, func(e archiveEntry) bool { return strings.EqualFold(e.name, path.Join(path.Dir(first.name), name)) })
	if at < 0 {
		return layout{}, fmt.Errorf("%w, unless the archive %w", meta.noDataset(name), errCutShort)
	}
	dataset := entries[at]
	if !dataset.plain {
		return layout{}, fmt.Errorf("the archive's %.80q is a link or a sparse file; pack the samples themselves", dataset.name)
	}
	present := min(dataset.size, file.Size()-dataset.start)
	l, err := meta.layout(io.NewSectionReader(file, dataset.start, present), forced)
	if err != nil {
		return layout{}, err
	}
	l.container, l.claimed = "SigMF archive", l.samples.size+(dataset.size-present)
	if len(metas) > 1 {
		l.warnings = append(l.warnings, fmt.Sprintf("it holds %d recordings, and only %.80q is read; unpack it with tar to reach the others", len(metas), first.name))
	}
	return l, nil
}

// listArchive returns the entries, as far as a truncated archive goes.
func listArchive(file *io.SectionReader) ([]archiveEntry, error) {
	var entries []archiveEntry
	position := io.NewSectionReader(file, 0, file.Size())
	for archive := tar.NewReader(position); len(entries) <= maxArchiveEntries; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return entries, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, fmt.Errorf("the archive is damaged: %w; download it again", err)
		}
		if !filepath.IsLocal(header.Name) && header.Typeflag != tar.TypeXGlobalHeader {
			return nil, fmt.Errorf("the archive's entry %.80q points outside its folder; do not unpack it, and ask its source for another", header.Name)
		}
		start, _ := position.Seek(0, io.SeekCurrent) // a section can always tell
		sparse := header.PAXRecords["GNU.sparse.major"]+header.PAXRecords["GNU.sparse.numblocks"] != ""
		entries = append(entries, archiveEntry{path.Clean(header.Name), start, header.Size, header.Typeflag == tar.TypeReg && !sparse})
	}
	return nil, fmt.Errorf("the archive has over %d entries; unpack it with tar, and name a capture inside", maxArchiveEntries)
}

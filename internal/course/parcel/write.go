package parcel

import (
	"archive/zip"
	"fmt"
	"io"

	"github.com/iqbook/iqbook/internal/base/stored"
)

// Write makes a parcel of a workspace's files, and of a browser's saved work unless that is nil.
// It refuses, before it writes anything, files that [Open] would refuse.
func Write(w io.Writer, label Label, files []File, work []byte) error {
	data, err := stored.Parcel.Encode(label)
	if err != nil {
		return err
	}
	all := []File{{labelName, data}}
	if work != nil {
		all = append(all, File{workName, work})
	}
	for _, file := range files {
		all = append(all, File{workspacePrefix + file.Name, file.Data})
	}
	var names []string
	sizes := map[string]int64{}
	for _, file := range all {
		if err := CheckName(file.Name); err != nil {
			return fmt.Errorf("cannot pack %q: %w", file.Name, err)
		}
		names, sizes[file.Name] = append(names, file.Name), int64(len(file.Data))
	}
	if err = checkTogether(names, func(name string) int64 { return sizes[name] }); len(all) > MostFiles {
		err = errTooMany
	}
	if err != nil {
		return fmt.Errorf("the workspace %w", err)
	}
	archive := zip.NewWriter(w)
	for _, file := range all {
		content, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: label.Made})
		if err != nil {
			return err
		}
		if _, err := content.Write(file.Data); err != nil {
			return err
		}
	}
	return archive.Close()
}

package live

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/iqbook/iqbook/internal/base/answers"
)

// encoder compresses the files ahead, since a plain server does not. With gzip, which a
// browser could undo by itself, the first lesson would be a quarter larger.
var encoder = sync.OnceValue(func() *zstd.Encoder {
	e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBestCompression), zstd.WithWindowSize(16<<20), zstd.WithEncoderConcurrency(1)) // the options are valid
	return e
})

// packer writes compressed files into a folder. After a failure it does nothing.
type packer struct {
	dir   string
	added map[string]bool
	err   error
}

// add returns the file's name: HASH-BYTES.zst, from which a page knows how much is to come.
func (p *packer) add(data []byte) string {
	if p.err != nil {
		return ""
	}
	packed := encoder().EncodeAll(data, nil)
	name := fmt.Sprintf("%s-%d.zst", shortHash(packed), len(packed))
	p.err = errors.Join(os.MkdirAll(p.dir, 0o777), os.WriteFile(filepath.Join(p.dir, name), packed, 0o666))
	if p.added == nil {
		p.added = map[string]bool{}
	}
	p.added[name] = true
	return name
}

func (p *packer) addFile(path string) string {
	data, err := os.ReadFile(path)
	p.err = errors.Join(p.err, err)
	return p.add(data)
}

func shortHash(data []byte) string { return answers.Digest(data)[:16] }

// Megabytes returns the size of some of a site's files, to the nearest.
func Megabytes(names []string) int {
	total := 0
	for _, name := range names {
		_, size, _ := strings.Cut(strings.TrimSuffix(name, ".zst"), "-")
		bytes, _ := strconv.Atoi(size) // add wrote it
		total += bytes
	}
	return (total + 500_000) / 1_000_000
}

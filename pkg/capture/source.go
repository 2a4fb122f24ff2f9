package capture

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/iqbook/iqbook/internal/base/infer"
	"github.com/iqbook/iqbook/internal/base/input"
)

// Sizes in bytes.
const (
	headBlock   = 64 << 10
	livelyHead  = 256 << 10 // of a stream, enough to tell its format
	longestHead = 256 << 20 // however much of it is silence
	maxStored   = 64 << 30  // in a temporary file
)

// source is the bytes of a file, unpacked. Those of a pipe or a compressed
// file arrive in order, and are stored in a temporary file as far as is needed.
type source struct {
	ctx     context.Context
	stored  io.ReaderAt
	size    int64     // of what is stored
	rest    io.Reader // what has yet to arrive, or nil
	spool   *os.File
	pipe    bool
	packing string         // "gzip", "bzip2" or ""
	packed  *input.Counter // of a pipe or a compressed file, the bytes as they came
	cut     bool           // the packed data ended early
	closers []func() error
}

func openSource(ctx context.Context, path string, progress func(done, total int64)) (*source, error) {
	stat, err := input.Stat(path)
	if err != nil {
		return nil, err
	}
	s := &source{ctx: ctx}
	switch mode := stat.Mode(); {
	case mode.IsDir():
		return nil, errors.New("is a folder; name a capture inside it")
	case mode.IsRegular():
		err = s.openFile(path, stat.Size(), progress)
	case mode&(fs.ModeNamedPipe|fs.ModeSocket) != 0:
		// A pipe is ended by ctx, and what came before is still wanted.
		s.ctx, s.pipe = context.WithoutCancel(ctx), true
		pipe := follow(ctx, path, stat)
		s.closers = append(s.closers, pipe.Close)
		err = s.unpack(&input.Counter{Reader: pipe, Progress: progress})
	default:
		return nil, errors.New("is a terminal or a device; name a file, or pipe samples in")
	}
	if err != nil {
		_ = s.Close() // only read from
		return nil, err
	}
	return s, nil
}

func (s *source) openFile(path string, size int64, progress func(done, total int64)) error {
	file := os.Stdin
	if path != input.Stdin {
		var err error
		if file, err = os.Open(path); err != nil {
			return err
		}
		s.closers = append(s.closers, file.Close)
	}
	start, err := file.Seek(0, io.SeekCurrent) // a shell may hand over a file part read
	if err != nil {
		return err
	}
	s.size = max(0, size-start)
	s.stored = io.NewSectionReader(file, start, s.size)
	head := make([]byte, magicBytes)
	if n, _ := s.stored.ReadAt(head, 0); packingOf(head[:n]) == "" { // an error will come again
		return nil
	}
	packed := &input.Counter{Reader: s.watched(), Total: s.size, Progress: progress}
	s.size = 0
	return s.unpack(packed)
}

// watched returns what is stored, as a reader that fails once the context has ended.
func (s *source) watched() *io.SectionReader {
	return io.NewSectionReader(watcher{s, s.stored}, 0, s.size)
}

// detach frees the source from its context, which for a File covers only the opening.
func (s *source) detach() { s.ctx = context.WithoutCancel(s.ctx) }

type watcher struct {
	source *source
	bytes  io.ReaderAt
}

func (w watcher) ReadAt(p []byte, at int64) (int, error) {
	if err := w.source.ctx.Err(); err != nil {
		return 0, err
	}
	return w.bytes.ReadAt(p, at)
}

// storeHead stores enough to find a header, and unless the format is known,
// enough that is not silence to tell it.
func (s *source) storeHead(formatKnown bool) error {
	block := make([]byte, headBlock)
	for lively := 0; s.rest != nil && lively < livelyHead && s.size < longestHead; {
		if err := s.store(block); err != nil || formatKnown {
			return err
		}
		if !infer.Silent(block) {
			lively += len(block)
		}
	}
	return nil
}

func (s *source) storeAll() error {
	for block := make([]byte, headBlock); s.rest != nil; {
		if err := s.store(block); err != nil {
			return err
		}
	}
	return nil
}

// store moves up to one block from rest to the temporary file.
func (s *source) store(block []byte) error {
	n, err := io.ReadFull(s.rest, block)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		s.rest = nil
	} else if err != nil {
		return err
	}
	if s.size += int64(n); s.size > maxStored {
		return fmt.Errorf("is over %d GiB, the limit for a temporary copy; save it as a plain file first", maxStored>>30)
	}
	if _, err := s.spool.Write(block[:n]); err != nil {
		return cannotSpool(err)
	}
	return nil
}

func (s *source) startSpool() (err error) {
	s.spool, err = s.temporary()
	s.stored = s.spool
	return err
}

// temporary makes a file that is closed with s. Where the system allows, it loses
// its name at once, so that not even a killed process leaves it behind.
func (s *source) temporary() (*os.File, error) {
	file, err := os.CreateTemp("", "iqbook-capture-")
	if err != nil {
		return nil, cannotSpool(err)
	}
	if os.Remove(file.Name()) != nil {
		s.closers = append(s.closers, func() error { return os.Remove(file.Name()) })
	}
	s.closers = append(s.closers, file.Close)
	return file, nil
}

func cannotSpool(err error) error {
	return fmt.Errorf("cannot keep a temporary copy: %w; set TMPDIR to a folder with room", err)
}

func (s *source) Close() (err error) {
	for _, release := range slices.Backward(s.closers) {
		err = errors.Join(err, release())
	}
	s.closers = nil
	return err
}

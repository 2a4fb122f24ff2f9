package capture

import (
	"context"
	"io"
	"io/fs"
	"os"
	"time"
)

// lastWords is how long a pipe is still read after the context ends. Ctrl-C
// reaches the recorder too, and it has buffers to flush.
const lastWords = 500 * time.Millisecond

// follow reads a pipe until it or ctx ends. Opening one and reading it can
// both block for ever, so a goroutine does them.
func follow(ctx context.Context, path string, stat fs.FileInfo) io.ReadCloser {
	reader, writer := io.Pipe()
	stop := context.AfterFunc(ctx, func() {
		time.AfterFunc(lastWords, func() { _ = writer.Close() })
	})
	go func() {
		defer stop()
		writer.CloseWithError(copyPipe(writer, path, stat))
	}()
	return reader
}

func copyPipe(w io.Writer, path string, stat fs.FileInfo) error {
	file := os.Stdin
	// /dev/stdin cannot be opened anew if it is a socket, or its writer has gone.
	if stdin, err := file.Stat(); err != nil || !os.SameFile(stdin, stat) {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
	}
	_, err := io.Copy(w, file)
	return err
}

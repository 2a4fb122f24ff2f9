package capture

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/iqbook/iqbook/internal/base/input"
	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// formats are tried in turn. What none of them claims is refused by name, or is raw samples.
var formats = []format{
	{is: byHead(isWAV), read: inPlace(readWAV)},
	{is: byHead(isNPY), read: inPlace(readNPY)},
	{is: byHead(isTar), read: func(c *contents) (layout, error) { return readArchive(c.file, c.forced) }},
	{is: isSDRIQ, read: readSDRIQ},
	{is: byHead(isAU), read: inPlace(readAU)},
	compressedSound(soundfile.FLAC, findFLAC),
	compressedSound(soundfile.Vorbis, findVorbis),
	compressedSound(soundfile.MP3, findMP3),
	otherMPEG,
	{is: byHead(isMAT), read: readMAT, whole: true},
	{is: byHead(isPulses), read: readPulses, whole: true},
	{is: isCSV, read: readCSV, whole: true},
}

// format is a kind of file, told by its content.
type format struct {
	is   func(*contents) bool
	read func(*contents) (layout, error)
	// whole has all of a pipe stored before read is called, once. Without it, read
	// may see only the start, and is called again unless the samples run on.
	whole bool
	// guessed marks a format with no signature. A --format that names a datatype overrules it.
	guessed bool
}

func byHead(is func(head []byte) bool) func(*contents) bool {
	return func(c *contents) bool { return is(c.head) }
}

func inPlace(read func(*io.SectionReader) (layout, error)) func(*contents) (layout, error) {
	return func(c *contents) (layout, error) { return read(c.file) }
}

// headBytes is how much of a file its signature may lie in.
const headBytes = 1024

// contents is a file as a format sees it, with any gzip or bzip2 taken off.
type contents struct {
	request
	head   []byte            // up to headBytes, and never empty
	file   *io.SectionReader // of a pipe, at least headBlock bytes; it fails once ctx has ended
	source *source
}

// readLayout tells the container by its content, unless SigMF metadata describes the file.
func readLayout(s *source, meta *sigmfMeta, r request) (layout, error) {
	c := &contents{request: r, head: make([]byte, min(s.size, headBytes)), file: s.watched(), source: s}
	if s.size == 0 {
		return layout{}, errors.New("is empty; record or download it again")
	}
	if _, err := c.file.ReadAt(c.head, 0); err != nil {
		return layout{}, err
	}
	if err := refuseFailedDownload(c.head); err != nil {
		return layout{}, err
	}
	if meta != nil {
		return meta.layout(c.file, r.forced)
	}
	_, told := r.forced.datatype()
	for _, f := range formats {
		switch {
		case f.guessed && told, !f.is(c):
		case f.whole && s.rest != nil:
			return layout{}, errCutShort
		default:
			return f.read(c)
		}
	}
	if !told {
		if err := refuseOtherFiles(c.head); err != nil {
			return layout{}, err
		}
	}
	return layout{container: containerRaw, channels: 1, check: checkAll, samples: oneExtent(c.file, 0, s.size), runsOn: true}, nil
}

// inOrder returns the file from its start, and reports progress as it is read.
func (c *contents) inOrder() *bufio.Reader {
	size := c.file.Size()
	return bufio.NewReaderSize(&input.Counter{Reader: io.NewSectionReader(c.file, 0, size), Total: size, Progress: c.progress}, headBlock)
}

// unpacked keeps what write writes in a temporary file, which lasts as long as the capture.
// Past [contents.room], or on a full disk, writing fails, and that is the error returned.
func (c *contents) unpacked(write func(io.Writer) error) (*extents, error) {
	file, err := c.source.temporary()
	if err != nil {
		return nil, err
	}
	kept := &bounded{file: file, room: c.room()}
	buffered := bufio.NewWriterSize(kept, headBlock)
	err = write(buffered)
	if failed := buffered.Flush(); failed != nil { // it remembers an earlier failure
		return nil, failed
	}
	if err != nil {
		return nil, err
	}
	return oneExtent(watcher{c.source, file}, 0, kept.size), nil
}

// room is how many bytes of samples the file may unpack to.
func (c *contents) room() int64 {
	size := c.file.Size()
	if c.source.packed != nil {
		size = c.source.packed.Done
	}
	return min(maxStored, freeUnpacked+maxUnpackRatio*size)
}

// errNoRoom is the refusal of a file that holds, or claims, more than [contents.room].
var errNoRoom = fmt.Errorf("its samples would take over %d times its size, or over %d GiB, which is the limit for a temporary copy; if you trust it, save it as WAV or raw samples first", maxUnpackRatio, maxStored>>30)

type bounded struct {
	file       io.Writer
	size, room int64
}

func (b *bounded) Write(p []byte) (int, error) {
	if b.size += int64(len(p)); b.size > b.room {
		return 0, errNoRoom
	}
	n, err := b.file.Write(p)
	if err != nil {
		return n, cannotSpool(err)
	}
	return n, nil
}

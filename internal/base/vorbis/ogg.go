package vorbis

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"
)

// An Ogg page has a header, the lengths of its segments, and the segments. A short one ends a packet.
//
//	0 "OggS"  4 version  5 flags  6 position  14 stream  18 sequence  22 CRC  26 segments
const (
	pageHeader  = 27
	fullSegment = 255

	continuesPacket = 1
	endsStream      = 4

	longestPacket = 16 << 20 // bytes; the comments may hold a cover picture
)

// page is the packets that end on one page.
type page struct {
	packets  [][]byte
	position int64 // samples up to the end of the last packet
	last     bool
	afterGap bool // pages before it are missing
	cut      bool // the file ends inside it
}

// pages follows the first stream of an Ogg file.
type pages struct {
	in               *bufio.Reader
	started          bool
	stream, sequence uint32
	partial          []byte
	orphan           bool // the start of the partial packet is lost
}

func (o *pages) next() (page, error) {
	for {
		head := make([]byte, pageHeader, pageHeader+fullSegment)
		if _, err := io.ReadFull(o.in, head); err != nil {
			return page{}, unexpected(err)
		}
		if string(head[:5]) != "OggS\x00" {
			return page{}, errors.New("a page is out of place")
		}
		head = head[:pageHeader+int(head[26])]
		lengths, size := head[pageHeader:], 0
		if _, err := io.ReadFull(o.in, lengths); err != nil {
			return page{}, unexpected(err)
		}
		for _, length := range lengths {
			size += int(length)
		}
		body := make([]byte, size)
		n, err := io.ReadFull(o.in, body)
		if err != nil && !errors.Is(unexpected(err), io.ErrUnexpectedEOF) {
			return page{}, err
		}
		stated := binary.LittleEndian.Uint32(head[22:])
		clear(head[22:26])
		if n == size && checksum(head, body) != stated {
			return page{}, errors.New("a page fails its CRC")
		}
		stream, sequence := binary.LittleEndian.Uint32(head[14:]), binary.LittleEndian.Uint32(head[18:])
		if o.started && stream != o.stream {
			continue
		}
		p := page{position: int64(binary.LittleEndian.Uint64(head[6:])), afterGap: o.started && sequence != o.sequence+1, cut: n < size}
		p.last = head[5]&endsStream != 0 && !p.cut
		o.started, o.stream, o.sequence = true, stream, sequence
		if p.afterGap {
			o.partial, o.orphan = nil, head[5]&continuesPacket != 0
		}
		if p.packets = o.join(lengths, body[:n]); len(o.partial) > longestPacket {
			return page{}, errors.New("a packet has no end")
		}
		return p, nil
	}
}

func (o *pages) join(lengths, body []byte) (packets [][]byte) {
	for _, length := range lengths {
		if int(length) > len(body) {
			break
		}
		o.partial, body = append(o.partial, body[:length]...), body[length:]
		if length < fullSegment {
			if !o.orphan {
				packets = append(packets, o.partial)
			}
			o.partial, o.orphan = nil, false
		}
	}
	return packets
}

// checksum is the usual CRC-32 seen in a mirror, and with nothing inverted.
func checksum(parts ...[]byte) uint32 {
	var sum uint32
	for _, part := range parts {
		for _, b := range part {
			sum = crc32.IEEETable[byte(sum)^bits.Reverse8(b)] ^ sum>>8
		}
	}
	return bits.Reverse32(sum)
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

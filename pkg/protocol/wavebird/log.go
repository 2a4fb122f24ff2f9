package wavebird

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode"

	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	longestLine = 1 << 20   // bytes
	mostLines   = 1_000_000 // over an hour of packets
)

// Line is one line of a log.
type Line struct {
	Number int    // counting from 1, as an editor does
	Bits   []byte // however many it has
	Err    error  // why it has none
}

// ReadLog returns the lines that [ScanLog] finds in a file. Its errors name the file.
func ReadLog(path string) ([]Line, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var lines []Line
	if err := ScanLog(file, func(line Line) { lines = append(lines, line) }); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return lines, nil
}

// ScanLog calls use for each line of a log that is not blank.
//
// A log is text with a packet on each line, as 0s and 1s or in hex. Spaces,
// commas, quotes and brackets are passed over, and so is the "packet 1:" that
// `iqbook solve` prints. The text is UTF-8, or UTF-16 with a byte-order mark,
// and may be compressed by gzip or bzip2. More than a million lines, or 256 MiB
// once unpacked, is an error.
func ScanLog(r io.Reader, use func(Line)) error {
	text, err := textOf(r)
	if err != nil {
		return err
	}
	scanner := bufio.NewScanner(text)
	scanner.Buffer(nil, longestLine)
	scanner.Split(anyLineEnd)
	var held *Line // what a line is may depend on the next
	number := 0
	for scanner.Scan() {
		if number++; number > mostLines {
			return errors.New("has over a million lines; split it into shorter logs")
		}
		content := strings.TrimFunc(scanner.Text(), isBlank)
		if content == "" {
			continue
		}
		label := packetLabel.FindString(content)
		if held != nil {
			if held.Bits != nil && label == "packet 1:" {
				held.Bits, held.Err = nil, errors.New("it is the summary that solve prints above its packets")
			}
			use(*held)
		}
		held = &Line{Number: number}
		if held.Bits, held.Err = parse(content[len(label):]); label != "" {
			use(*held)
			held = nil
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is over a megabyte long; a log has one packet on each line", number+1)
	}
	if held != nil {
		use(*held)
	}
	return scanner.Err()
}

var packetLabel = regexp.MustCompile(`^packet \d+:`)

// isBlank includes the byte-order marks of logs that were joined, and DOS's end of file.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\x1a' }

func parse(content string) ([]byte, error) {
	if unpacked := fromBinary(content); len(unpacked) > 0 { // as most lines are
		return unpacked, nil
	}
	digits := strings.Map(func(r rune) rune {
		if isBlank(r) || strings.ContainsRune(`,;"'[]`, r) {
			return -1
		}
		return r
	}, content)
	if unpacked := fromBinary(strings.TrimPrefix(digits, "0b")); len(unpacked) > 0 {
		return unpacked, nil
	}
	unpacked, err := bits.FromHex(strings.ReplaceAll(strings.ToLower(digits), "0x", ""))
	if err != nil || len(unpacked) == 0 {
		return nil, fmt.Errorf("it is neither 0s and 1s nor hex: it starts %.24q", content)
	}
	return unpacked, nil
}

// fromBinary returns nil unless text is all 0s and 1s.
func fromBinary(text string) []byte {
	unpacked := []byte(text)
	for i := range unpacked {
		if unpacked[i] -= '0'; unpacked[i] > 1 {
			return nil
		}
	}
	return unpacked
}

// anyLineEnd splits at LF, CR LF and a lone CR.
func anyLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	if end < 0 || data[end] == '\n' || end+1 == len(data) || data[end+1] == '\n' {
		return bufio.ScanLines(data, atEOF)
	}
	return end + 1, data[:end], nil
}

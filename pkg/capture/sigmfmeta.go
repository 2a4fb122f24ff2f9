package capture

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
)

// maxSigMFMeta is in bytes: some 300,000 annotations.
const maxSigMFMeta = 64 << 20

// sigmfMeta is the part of SigMF's metadata that we use.
type sigmfMeta struct {
	Global *struct {
		Datatype      string `json:"core:datatype"`
		Rate          figure `json:"core:sample_rate"`
		Channels      *count `json:"core:num_channels"`
		Offset        count  `json:"core:offset"`
		TrailingBytes count  `json:"core:trailing_bytes"`
		Dataset       string `json:"core:dataset"`
		MetadataOnly  bool   `json:"core:metadata_only"`
		SHA512        string `json:"core:sha512"`
		Description   any    `json:"core:description"`
	} `json:"global"`
	Captures []struct {
		Start       count   `json:"core:sample_start"`
		HeaderBytes count   `json:"core:header_bytes"`
		Frequency   *figure `json:"core:frequency"`
	} `json:"captures"`
	Annotations []struct {
		Start  any `json:"core:sample_start"`
		Length any `json:"core:sample_count"`
	} `json:"annotations"`
}

// figure is a number, which some writers put in quotes.
type figure float64

func (f *figure) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	v, err := strconv.ParseFloat(strings.Trim(string(text), `" `), 64)
	if err != nil || v-v != 0 {
		return fmt.Errorf("%.30q stands where a plain number belongs", bytes.Trim(text, `"`))
	}
	*f = figure(v)
	return nil
}

// count is a [figure] that is whole and not negative.
type count float64

func (c *count) UnmarshalJSON(text []byte) error {
	err := (*figure)(c).UnmarshalJSON(text)
	if err == nil && (*c < 0 || float64(*c) != math.Trunc(float64(*c))) {
		err = fmt.Errorf("%v stands where a count belongs", *c)
	}
	return err
}

// readSigMFMeta parses the size bytes of r.
func readSigMFMeta(r io.Reader, size int64) (*sigmfMeta, error) {
	if size > maxSigMFMeta {
		return nil, fmt.Errorf("the SigMF metadata has %d bytes, and the limit is %d MiB; remove some annotations", size, maxSigMFMeta>>20)
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(r, text); err != nil {
		return nil, fmt.Errorf("the SigMF metadata %w; download it again", errCutShort)
	}
	text = toUTF8(text)
	if err := refuseFailedDownload(text[:min(len(text), 1024)]); err != nil {
		return nil, fmt.Errorf("the SigMF metadata %w", err)
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the SigMF metadata is empty; download it again")
	}
	var meta sigmfMeta
	err := json.Unmarshal(text, &meta)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("the SigMF metadata is not JSON: line %d: %w; mend it there", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%q cannot be a JSON %s", wrong.Field, wrong.Value)
	}
	if err == nil && meta.Global == nil {
		err = errors.New(`it has no "global" object`)
	}
	if err != nil {
		return nil, damagedSigMF(err)
	}
	return &meta, nil
}

// toUTF8 undoes what Windows' editors and shells do to text.
func toUTF8(text []byte) []byte {
	for mark, order := range map[string]binary.ByteOrder{"\xff\xfe": binary.LittleEndian, "\xfe\xff": binary.BigEndian} {
		if rest, ok := bytes.CutPrefix(text, []byte(mark)); ok {
			units := make([]uint16, len(rest)/2)
			_, _ = binary.Decode(rest, order, units) // rest is long enough
			return []byte(string(utf16.Decode(units)))
		}
	}
	return bytes.TrimPrefix(text, []byte("\ufeff"))
}

func damagedSigMF(why error) error {
	return fmt.Errorf("the SigMF metadata is wrong: %w; mend it in a text editor", why)
}

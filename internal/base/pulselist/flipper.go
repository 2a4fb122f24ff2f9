package pulselist

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

func isFlipper(head []byte) bool {
	return startsWith(head, "Filetype: Flipper", "Filetype: IR ", "Filetype: Bruce SubGhz")
}

// flipper reads lines of "Name: value". RAW_Data lists microseconds, negative
// when off. In BinRAW, each Data_RAW ends in Bit_RAW bits, of TE microseconds each.
type flipper struct {
	*Envelope
	kind, protocol, key string
	keyBits, bits, te   int64
}

func (f *flipper) line(text string) (err error) {
	name, value, named := strings.Cut(text, ":")
	switch value = strings.TrimSpace(value); name {
	case "Filetype":
		f.kind = value
	case "Protocol":
		f.protocol = value
	case "Key":
		f.key = strings.ToLower(strings.ReplaceAll(value, " ", ""))
	case "Bit":
		f.keyBits, _ = strconv.ParseInt(value, 10, 32) // only ever quoted
	case "TE":
		f.te, err = whole(value)
	case "Bit_RAW":
		f.bits, err = whole(value)
	case "Frequency":
		hertz, _ := strconv.ParseFloat(value, 64)
		f.Take("fc", hertz)
	case "Preset":
		if len(f.Details) == 0 {
			f.Note("the preset was %.60q", value)
		}
	case "RAW_Data":
		err = f.durations(value)
	case "Data_RAW":
		err = f.binary(value)
	default:
		if !named && len(f.edges) > 0 && !strings.HasPrefix(text, "#") {
			err = f.durations(text) // an editor has wrapped the line
		}
	}
	return err
}

func whole(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 40)
	if err != nil {
		return 0, fmt.Errorf("%.20q is not a whole number; mend or delete it", text)
	}
	return n, nil
}

func (f *flipper) durations(list string) error {
	for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ' ' || r == ',' || r == '\t' }) {
		length, err := whole(word)
		if err = cmp.Or(err, f.add(length > 0, max(length, -length))); err != nil {
			return err
		}
	}
	return nil
}

func (f *flipper) binary(list string) error {
	data, err := hex.DecodeString(strings.ReplaceAll(list, " ", ""))
	size := 8 * int64(len(data))
	if err != nil || f.te <= 0 || f.bits <= 0 || f.bits > size {
		return errors.New("its Data_RAW is not bytes in hex that hold the Bit_RAW bits, of TE µs, stated before it; save it again")
	}
	for i := size - f.bits; i < size; i++ {
		if err := f.add(data[i/8]<<(i%8)&0x80 != 0, f.te); err != nil {
			return err
		}
	}
	return nil
}

func (f *flipper) finish() error {
	const wayOut = "to capture a signal, record it with Sub-GHz, Read RAW"
	switch {
	case len(f.edges) > 0 || strings.HasSuffix(f.protocol, "RAW"):
		return nil
	case f.key == "":
		return fmt.Errorf("is Flipper's %.40q, which holds no radio signal; %s", f.kind, wayOut)
	}
	if digits := int(f.keyBits+3) / 4; digits > 0 && digits < len(f.key) && strings.Trim(f.key[:len(f.key)-digits], "0") == "" {
		f.key = f.key[len(f.key)-digits:]
	}
	return fmt.Errorf("is a Flipper key file, which holds no signal, only what was decoded: the %d-bit key %.40q of the protocol %.40q; %s", f.keyBits, f.key, f.protocol, wayOut)
}

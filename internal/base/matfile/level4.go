package matfile

import (
	"encoding/binary"
	"errors"
	"io"
	"regexp"
)

// At level 4 a variable is five words, a name and the numbers. The words are a
// code, the rows, the columns, 1 if it is complex, and the length of the name.
// The code's decimal digits are the byte order, 0, the type, and 0 for numbers.
const (
	level4Words = 5 * 4
	bigEndian4  = 1000
	kinds4      = 3 // numbers, text, sparse
)

// level4Header returns the variable that head starts with, or nil, and whether it is numbers.
func level4Header(head []byte) (v *variable, numeric bool) {
	if len(head) < level4Words {
		return nil, false
	}
	var order binary.ByteOrder = binary.LittleEndian
	code := order.Uint32(head)
	if code >= bigEndian4 {
		order, code = binary.BigEndian, binary.BigEndian.Uint32(head)-bigEndian4
	}
	stored, imaginary, end := numbers(level4Types, code/10), order.Uint32(head[12:]), level4Words+int64(order.Uint32(head[16:]))
	if stored.Width == 0 || code%10 >= kinds4 || imaginary > 1 || end > int64(len(head)) ||
		!regexp.MustCompile(`^[A-Za-z]\w*\x00+$`).Match(head[level4Words:end]) {
		return nil, false
	}
	v = &variable{name: printable(head[level4Words:end]), count: 1, class: stored.Paired(imaginary == 1), untyped: stored, at: end}
	v.element.order = order
	v.stretch(int64(order.Uint32(head[4:])))
	v.stretch(int64(order.Uint32(head[8:])))
	return v, code%10 == 0
}

func (all *contents) level4(file *io.SectionReader) error {
	for at := int64(0); at < file.Size(); {
		head := make([]byte, headerBytes)
		n, err := file.ReadAt(head, at)
		v, numeric := level4Header(head[:n])
		if v == nil {
			return errors.Join(err, errDamaged)
		}
		if err := all.count(); err != nil {
			return err
		}
		size := v.at + v.count*int64(v.class.Width*v.class.Numbers())
		v.element.file = io.NewSectionReader(file, at, size)
		if at += size; at > file.Size() {
			all.cut = true
		}
		if numeric {
			all.variables = append(all.variables, v)
		} else {
			all.others = append(all.others, v.name)
		}
	}
	return nil
}

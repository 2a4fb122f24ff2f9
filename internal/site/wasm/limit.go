// Package wasm alters a WebAssembly module.
package wasm

import (
	"encoding/binary"
	"errors"
	"slices"
)

// ErrTooLarge is for a module that starts with more memory than it may have.
var ErrTooLarge = errors.New("its variables alone are too large")

// LimitMemory returns the module, unable to grow past so many bytes. Go then fails
// an allocation, and says where; with no limit, the browser would end the whole tab.
func LimitMemory(module []byte, most int) ([]byte, error) {
	const header, memorySection, pageSize = 8, 5, 64 << 10
	for at := header; at < len(module); {
		size, width := binary.Uvarint(module[at+1:])
		start := at + 1 + width
		if width <= 0 || size > uint64(len(module)-start) {
			break
		}
		end := start + int(size)
		if module[at] == memorySection && size > 2 {
			least, _ := binary.Uvarint(module[start+2 : end]) // after the count of memories, and whether this has a most
			if least > uint64(most/pageSize) {
				return nil, ErrTooLarge
			}
			section := binary.AppendUvarint(binary.AppendUvarint([]byte{1, 1}, least), uint64(most/pageSize))
			return slices.Concat(module[:at], []byte{memorySection, byte(len(section))}, section, module[end:]), nil
		}
		at = end
	}
	return nil, errors.New("the linker made a program with no memory")
}

// Package wasm changes where a WebAssembly module that Go has linked gets its memory, and how much.
package wasm

import (
	"encoding/binary"
	"errors"
	"slices"
)

const (
	pageSize = 64 << 10
	// LentPages is the least that [BorrowMemory]'s module must be given: over twice what Go's compiler starts with.
	LentPages = 32 << 20 / pageSize

	importSection = 2
	memorySection = 5
	memoryKind    = 2 // of an import
)

// ErrTooLarge is for a module that starts with more memory than it may have.
var ErrTooLarge = errors.New("its variables alone are too large")

var errNotGo = errors.New("it is not WebAssembly as Go's linker writes it")

// LimitMemory returns the module, unable to grow past so many bytes. Go then fails
// an allocation, and says where; with no limit, the browser would end the whole tab.
func LimitMemory(module []byte, most int) ([]byte, error) {
	return edit(module, memorySection, func(_ uint64, memory []byte) ([]byte, error) {
		least, err := leastPages(memory, most/pageSize)
		return binary.AppendUvarint(binary.AppendUvarint([]byte{1, 1}, least), uint64(most/pageSize)), err
	})
}

// BorrowMemory returns the module, importing host.memory in place of a memory of its own.
func BorrowMemory(module []byte) ([]byte, error) {
	module, err := edit(module, memorySection, func(_ uint64, memory []byte) ([]byte, error) {
		_, err := leastPages(memory, LentPages)
		return []byte{0}, err
	})
	if err != nil {
		return nil, err
	}
	return edit(module, importSection, func(count uint64, imports []byte) ([]byte, error) {
		section := slices.Concat(binary.AppendUvarint(nil, count+1), imports, []byte("\x04host\x06memory"), []byte{memoryKind, 0})
		return binary.AppendUvarint(section, LentPages), nil
	})
}

// leastPages reads how large a memory starts, which must be at most most.
func leastPages(memory []byte, most int) (uint64, error) {
	least, width := binary.Uvarint(memory[min(1, len(memory)):]) // after a byte that says whether it has a limit
	if width <= 0 {
		return 0, errNotGo
	} else if least > uint64(most) {
		return 0, ErrTooLarge
	}
	return least, nil
}

// edit returns the module with one section changed. change gets its count of entries and the entries, and returns both.
func edit(module []byte, id byte, change func(count uint64, entries []byte) ([]byte, error)) ([]byte, error) {
	const header = 8
	for at := header; at < len(module); {
		size, width := binary.Uvarint(module[at+1:])
		start := at + 1 + width
		if width <= 0 || size > uint64(len(module)-start) {
			break
		}
		end := start + int(size)
		if count, width := binary.Uvarint(module[start:end]); module[at] == id && width > 0 {
			section, err := change(count, module[start+width:end])
			return slices.Concat(module[:at], binary.AppendUvarint([]byte{id}, uint64(len(section))), section, module[end:]), err
		}
		at = end
	}
	return nil, errNotGo
}

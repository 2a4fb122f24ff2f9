package wasm

import (
	"bytes"
	"errors"
	"testing"
)

// As the specification's binary format has them. Go pads a section's size to five bytes.
const (
	preamble  = "\x00asm\x01\x00\x00\x00"
	oneImport = "\x02\x87\x80\x80\x80\x00" + "\x01\x01a\x01b\x00\x00"
	memoryOf3 = "\x05\x83\x80\x80\x80\x00" + "\x01\x00\x03"
	rest      = "\x0b\x01\x00"
	module    = preamble + oneImport + memoryOf3 + rest
)

func TestLimitMemory(t *testing.T) {
	got, err := LimitMemory([]byte(module), 200*pageSize)
	if want := preamble + oneImport + "\x05\x05\x01\x01\x03\xc8\x01" + rest; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := LimitMemory([]byte(module), 2*pageSize); !errors.Is(err, ErrTooLarge) {
		t.Errorf("three pages in two gave %v", err)
	}
}

func TestBorrowMemory(t *testing.T) {
	got, err := BorrowMemory([]byte(module))
	if want := preamble + "\x02\x17\x02\x01a\x01b\x00\x00\x04host\x06memory\x02\x00\x80\x04" + "\x05\x01\x00" + rest; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func FuzzALimitHoldsOnceItIsSet(f *testing.F) {
	for cut := range len(module) {
		f.Add([]byte(module[:cut+1]))
	}
	f.Fuzz(func(t *testing.T, module []byte) {
		_, _ = BorrowMemory(module)
		if once, err := LimitMemory(module, 1<<30); err == nil {
			if twice, err := LimitMemory(once, 1<<30); err != nil || !bytes.Equal(once, twice) {
				t.Errorf("%q became %q, %v", once, twice, err)
			}
		}
	})
}

package chain_test

import (
	"context"
	"fmt"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/modem"
)

func ExampleRun() {
	// One burst of Manchester code, in which a fall is 1: 01001000 01101001.
	var burst []complex128
	for _, bit := range "0100100001101001" {
		level := complex(float64(2*(bit-'0')-1), 0)
		burst = append(burst, level, -level)
	}
	out, err := chain.Run(context.Background(), chain.Data{Symbols: [][]complex128{burst}},
		chain.LineCode{Manchester: []int{0}},
		chain.Demap{Mapping: modem.Constellation{-1, 1}},
		chain.Characters{Width: 8, Pieces: []chain.Piece{{Turn: 1, Count: 2}}})
	fmt.Printf("%s from %d bits, %v\n", out.Message, len(out.Bits[0]), err)
	// Output: Hi from 16 bits, <nil>
}

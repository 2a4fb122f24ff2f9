package pocsag_test

import (
	"fmt"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
)

// A sync word, an address, two words of digits and an idle word.
func ExampleStandard_Deframe() {
	unpacked, _ := bits.FromHex("7cd215d8" + "000fa66a" + "d55581e5" + "c2619ce1" + "7a89c197")
	unpacked[70] ^= 1
	for _, f := range (pocsag.Standard{}).Deframe(unpacked) {
		page, _ := pocsag.Parse(f.Data)
		fmt.Println(page)
	}
	// Output: address 1000, function 0, numeric: "555-0123"
}

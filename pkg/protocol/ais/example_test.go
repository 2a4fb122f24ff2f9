package ais_test

import (
	"encoding/hex"
	"fmt"

	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
)

func ExampleParse() {
	data, _ := hex.DecodeString("0471db85a1400005cff1fa1b3a2441fe5a9e0246d8")
	message, _ := ais.Parse(data)
	fmt.Println(message)
	fmt.Println(ais.Sentences(protocol.Frame{Data: data, Carrier: 25e3}, 0))
	// Output:
	// type 1, MMSI 477553000, at 47.58283, -122.34583, 0.0 knots, course 51.0°
	// [!AIVDM,1,1,,B,177KQJ5000G?tO`K>RA1wUbN0TKH,0*5C]
}

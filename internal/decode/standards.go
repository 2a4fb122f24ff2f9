package decode

import (
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
	"github.com/iqbook/iqbook/pkg/protocol/lora"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
	"github.com/iqbook/iqbook/pkg/protocol/psk31"
	"github.com/iqbook/iqbook/pkg/protocol/rds"
	"github.com/iqbook/iqbook/pkg/protocol/rtty"
	"github.com/iqbook/iqbook/pkg/protocol/rubicson"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
)

// standards are the protocols that are tried. A new one is a folder in pkg/protocol, and a line here.
var standards = []protocol.Standard{
	adsb.Standard{},
	ais.Standard{},
	ax25.AFSK{},
	ax25.BPSK{},
	ax25.G3RUH{},
	lora.Standard{},
	pocsag.Standard{},
	psk31.Standard{},
	rds.Standard{},
	rtty.Standard{},
	rubicson.Standard{},
	wavebird.Standard{},
	wifi.Standard{},
}

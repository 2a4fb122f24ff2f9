package decode

import "github.com/iqbook/iqbook/pkg/protocol"

// standards are the protocols that are tried. A new one is a folder in pkg/protocol, and a line here.
var standards = []protocol.Standard{}

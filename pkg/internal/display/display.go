// Package display sends output to the notebook cell that is running.
package display

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// Output is one thing to show, in as many forms as it has.
type Output struct {
	Text   string
	HTML   string
	PNG    []byte
	Width  int               // of the PNG on the page, in CSS pixels; 0 for its own
	Report map[string]string // for the checker; see package report
}

// Send shows an output. Tests replace it.
var Send = func(o Output) {
	if gonbui.IsNotebook {
		toNotebook(o)
	} else {
		toTerminal(o)
	}
}

func toNotebook(o Output) {
	message := &protocol.DisplayData{
		Data:     map[protocol.MIMEType]any{protocol.MIMETextPlain: o.Text},
		Metadata: map[string]any{},
	}
	if o.HTML != "" {
		message.Data[protocol.MIMETextHTML] = o.HTML
	}
	if o.PNG != nil {
		message.Data[protocol.MIMEImagePNG] = o.PNG
	}
	if o.Width > 0 {
		message.Metadata[string(protocol.MIMEImagePNG)] = map[string]int{"width": o.Width}
	}
	for key, value := range o.Report {
		message.Metadata[key] = value
	}
	gonbui.SendData(message)
	// The kernel drops what it has not read by the time the cell's program ends.
	gonbui.Sync()
}

var figuresSaved int

// toTerminal prints the text, and saves a picture if IQBOOK_FIGURES names a folder.
func toTerminal(o Output) {
	fmt.Println(o.Text)
	folder := os.Getenv("IQBOOK_FIGURES")
	if o.PNG == nil || folder == "" {
		return
	}
	figuresSaved++
	path := filepath.Join(folder, fmt.Sprintf("figure-%02d.png", figuresSaved))
	if err := os.WriteFile(path, o.PNG, 0o644); err != nil {
		fmt.Fprintf(os.Stderr, "cannot save the figure: %v; set IQBOOK_FIGURES to a folder that exists\n", err)
	}
}

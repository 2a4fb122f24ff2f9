package casebook

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/chain"
)

// stage is one step of a chain, as a notebook has it.
type stage struct {
	*page
	Step       chain.Step // with its numbers as they are written
	Literal    string
	Name       string     // of its variable
	In, Out    string     // the functions that give what it takes and makes
	Took, Made chain.Data // what they give
}

// names are those of a step's variable and of its output, by its type. Any other gets them from its type's name.
var names = map[string][2]string{
	"Channel": {"pick", "picked"}, "AM": {"am", "audio"}, "FM": {"fm", "audio"}, "Tuning": {"tuning", "tuned"},
	"Linear": {"receiver", "symbols"}, "Tones": {"receiver", "symbols"}, "Keying": {"receiver", "symbols"}, "Subcarriers": {"receiver", "symbols"},
	"Keypad": {"keypad", "keys"}, "ChipCode": {"code", "despread"}, "LineCode": {"lineCode", "line"}, "Demap": {"demap", "rows"},
	"Vote": {"vote", "voted"}, "Characters": {"framing", "characters"}, "Receive": {"receiver", "frames"}, "Deframe": {"deframe", "frames"},
	"Sync": {"syncWord", "synced"}, "Dewhiten": {"dewhiten", "dewhitened"}, "Length": {"frameLength", "ended"},
	"Equalise": {"equaliser", "symbols"}, "BinCodes": {"codes", "characters"}, "Check": {"check", "checked"}, "Payload": {"payload", "carried"},
}

// newStages returns the steps of a chain, with the fewest digits that still give what decode found.
// The notebook's function called in gives capture.
func (p *page) newStages(ctx context.Context, in string, capture chain.Data, c *chain.Chain) (stages []*stage, err error) {
	var steps []chain.Step
	for _, link := range c.Links() {
		steps = append(steps, link.Steps...)
	}
	for _, digits := range []int{6, 9, allDigits} {
		if stages, err = replay(ctx, capture, steps, digits); err == nil && (len(stages) == 0 || sameResult(stages[len(stages)-1].Made, c.Data)) {
			break
		}
	}
	for _, s := range stages {
		kind := reflect.TypeOf(s.Step).Name()
		pair, ok := names[kind]
		if !ok {
			pair = [2]string{strings.ToLower(kind[:1]) + kind[1:] + "Step", "after" + kind}
		}
		s.page, s.Literal = p, p.imports.source(reflect.ValueOf(s.Step), false)
		s.Name, s.In, s.Out = p.unused(pair[0]), in, p.unused(pair[1])
		in = s.Out
	}
	return stages, err
}

func replay(ctx context.Context, data chain.Data, steps []chain.Step, digits int) (stages []*stage, err error) {
	for _, step := range steps {
		s := &stage{Step: rounded(reflect.ValueOf(step), digits).Interface().(chain.Step), Took: data}
		if data, err = chain.Run(ctx, data, s.Step); err != nil {
			return nil, err
		}
		s.Made, stages = data, append(stages, s)
	}
	return stages, nil
}

func sameResult(a, b chain.Data) bool {
	return bytes.Equal(a.Message, b.Message) && slices.Equal(a.Packets, b.Packets) && slices.EqualFunc(a.Bits, b.Bits, bytes.Equal)
}

// unused numbers a name that the notebook already has.
func (p *page) unused(name string) string {
	if p.declared[name]++; p.declared[name] > 1 {
		return fmt.Sprint(name, p.declared[name])
	}
	return name
}

// Declared is the code that every step's cell starts with.
func (s *stage) Declared() string {
	return fmt.Sprintf("var %s = %s\n\nvar %s = after(%s, %[1]s)", s.Name, s.Literal, s.Out, s.In)
}

// Section is the step's prose, code and figures: its type's template, or else the one for what it makes.
func (s *stage) Section() (string, error) {
	t := s.templates.Lookup(reflect.TypeOf(s.Step).Name())
	if t == nil {
		t = s.templates.Lookup("any step")
	}
	var text strings.Builder
	err := t.Execute(&text, s)
	return text.String(), err
}

// Type is the step's, as Go names it.
func (s *stage) Type() string { return reflect.TypeOf(s.Step).String() }

// Axes is the option, if any, that puts a figure of what a function gives in seconds and hertz.
func (s *stage) Axes(data string) string {
	return s.Source.ifRate(", show.Rate(" + data + "().Samples.Rate)")
}

// InCapture says how a length in the samples of a step, each of which lasts so many of its input's, makes the one that was found.
func (s *stage) InCapture(field string, length float64, each int) string {
	scale := s.Took.Samples.Scale * float64(each)
	if scale == 1 {
		return ""
	}
	return fmt.Sprintf("One of its samples lasts %.6g of the capture's, so a `%s` of %.6g is %.5g of those.", scale, field, length, length*scale)
}

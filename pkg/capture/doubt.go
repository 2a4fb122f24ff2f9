package capture

import (
	"fmt"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/infer"
)

// check is how far a container's word on its numbers is held against the content.
type check int

const (
	checkNothing check = iota // they were decoded, or carry their type with them
	checkFloats               // whether they are floats, which is quick to see
	checkAll                  // someone had to state the type
)

// checkStated warns if the content is plainly not t, which the flag or the header states.
// It reports whether the content plainly is t.
func (o *opened) checkStated(t datatype.Type, channels int, from string, how check) (borneOut bool, err error) {
	if how == checkNothing || t != t.Standard() {
		return false, nil
	}
	content, err := o.excerpt(infer.RawUnit, reachToCheck)
	if err != nil {
		return false, err
	}
	verdict := content.Floats()
	if how == checkAll && channels*t.Numbers() <= 2 { // integers are judged as one signal, or two
		verdict = content.Numbers()
	}
	o.doubt(content, verdict, t, from)
	if how == checkAll && from == fromHeader && channels == 1 && !t.Complex && o.report.Doubt == "" && content.LooksIQ(t) {
		o.report.warn("its header says real samples, and so it is read, but the content looks like I/Q; if that is right, add --format %s", t.Paired(true).Short())
	}
	return len(verdict.Fits) == 1 && verdict.Fits[0].SameNumbers(t), nil
}

// doubt warns if the verdict contradicts t, which is read all the same.
func (o *opened) doubt(content infer.Excerpt, verdict infer.Verdict, t datatype.Type, from string) {
	if o.warnIfRecoded(content) || !verdict.Contradicts(t) || from != fromName && verdict.Upholds(t) {
		return
	}
	who := map[string]string{fromFlag: "--format", fromHeader: "its header", fromName: "its name"}[from]
	likelier := "is plainly something else; name the right format with --format"
	if len(verdict.Fits) > 0 {
		verb := "add"
		if from == fromFlag {
			verb = "use"
		}
		likelier = fmt.Sprintf("looks like %s; if that is right, %s --format %[1]s", verdict.Fits[0].Paired(t.Complex).Short(), verb)
	}
	o.report.warn("%s says %s, and so it is read, but the content %s", who, t.Short(), likelier)
	if from != fromFlag {
		o.report.Doubt = fmt.Sprintf("%s says %s, but the content %s, or --format %[2]s to insist", who, t.Short(), likelier)
	}
}

func (o *opened) warnIfRecoded(content infer.Excerpt) bool {
	recoded := content.Recoded()
	if recoded {
		o.report.warn("it has been saved as UTF-8 text, which turned each byte above 127 into two or three, so its samples and their timing are damaged; copy or download it again as binary")
	}
	return recoded
}

// pairNamed reports whether numbers whose extension says t are I/Q. To sox .s16 is real, and to SatDump I/Q.
func (o *opened) pairNamed(content infer.Excerpt, t datatype.Type, name infer.Name) bool {
	iq, from := t.Complex, fromName
	switch {
	case o.report.Doubt != "" || name.Real:
		return iq
	case name.SatDump:
		if from = "from the name, which is SatDump's"; content.LooksReal(t) {
			o.report.warn("its name is like SatDump's, so it is read as I/Q, but the content looks real; if that is right, add --format %s", t.Paired(false).Short())
		}
	case iq:
		return true
	case name.IQ && !content.LooksReal(t):
		iq = true
	case content.LooksIQ(t):
		iq, from = true, fromContent
		o.report.warn("its name says real samples, but the content is plainly I/Q, as SatDump saves it, and so it is read; to insist, add --format %s", t.Short())
	}
	o.report.ChannelsFrom = withWayOut(from, iq, t.Paired(!iq).Short())
	return iq
}

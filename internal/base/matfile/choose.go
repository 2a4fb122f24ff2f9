package matfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/series"
)

const (
	maxChannels = 16 // a wider matrix is a picture or a batch
	maxRivals   = 16 // arrays of one length that are looked into
	maxNamed    = 8  // in a message
	saveAlone   = "save the signal alone, as with save('one.mat', 'x', 'fs')"
)

// choice is the lanes that make a frame, and the one that times them, if any.
type choice struct {
	series.Found
	lanes []lane
	time  *lane
}

// field returns the last part of the name.
func (v *variable) field() string { return v.name[strings.LastIndex(v.name, ".")+1:] }

func (v *variable) role() series.Role { return series.OfList(v.field()) }

func (v *variable) String() string {
	if len(v.shape) < 2 {
		return fmt.Sprintf("%s (%d)", v.name, v.count)
	}
	return fmt.Sprintf("%s (%s)", v.name, strings.ReplaceAll(strings.Trim(fmt.Sprint(v.shape[:min(len(v.shape), maxNamed)]), "[]"), " ", "×"))
}

func names[T any](list []T) string {
	var shown []string
	for _, item := range list[:min(len(list), maxNamed)] {
		shown = append(shown, fmt.Sprint(item))
	}
	if len(list) > maxNamed {
		shown = append(shown, "and more")
	}
	return strings.Join(shown, ", ")
}

func where(list []*variable, keep func(*variable) bool) []*variable {
	return slices.DeleteFunc(slices.Clone(list), func(v *variable) bool { return !keep(v) })
}

// choose takes the longest arrays for the signal, and single numbers for what their names say.
func (all *contents) choose() (*choice, error) {
	c := &choice{}
	for _, v := range all.variables {
		if v.count == 1 && series.OfNumber(v.field()) != series.Unknown {
			for _, value := range (lane{variable: v}).head() {
				c.Take(v.field(), value.Time)
			}
		}
	}
	arrays := where(all.variables, func(v *variable) bool { return v.count > 1 })
	fit := where(arrays, func(v *variable) bool { return len(v.shape) <= 2 && v.channels() <= maxChannels })
	if len(fit) == 0 {
		return nil, all.noSignal(arrays)
	}
	var longest int64
	for _, v := range fit {
		longest = max(longest, v.length())
	}
	rivals := c.findTime(where(fit, func(v *variable) bool { return v.length() == longest }))
	chosen, err := c.pick(rivals, fit)
	if err != nil {
		return nil, err
	}
	c.lay(chosen)
	c.Note("the samples are %s", names(chosen))
	left := where(arrays, func(v *variable) bool { return !slices.Contains(chosen, v) && (c.time == nil || v != c.time.variable) })
	if len(left) > 0 {
		c.Warn("it holds several arrays: %s is read, and not %s; for another, %s", names(chosen), names(left), saveAlone)
	}
	return c, nil
}

func (all *contents) noSignal(arrays []*variable) error {
	switch {
	case all.cut:
		return errors.New("is cut short before any samples; save or download it again")
	case len(arrays) > 0:
		return fmt.Errorf("has no array of at most two dimensions and %d channels, only %s; save one signal as a vector, as with x = x(:, 1)", maxChannels, names(arrays))
	case len(all.others) > 0:
		return fmt.Errorf("has no array of numbers, unless within %s: cells, objects, sparse matrices and arrays of structs are not read; %s", names(all.others), saveAlone)
	}
	return fmt.Errorf("has no array of numbers; %s", saveAlone)
}

// findTime looks for a vector, or a matrix's first channel, that is named as
// time or only rises. It returns the arrays that may still be the signal.
func (c *choice) findTime(rivals []*variable) []*variable {
	for _, byName := range []bool{true, false} {
		for i, v := range rivals[:min(len(rivals), maxRivals)] {
			l, role := lane{variable: v}, v.role()
			if v.class.Complex || len(rivals) == 1 && v.channels() == 1 {
				continue
			}
			if byName && role == series.Time && v.channels() == 1 ||
				!byName && role != series.I && role != series.Q && v.class.Kind == datatype.Float && series.Rises(l.head()) {
				if c.time = &l; v.channels() > 1 {
					return rivals
				}
				return slices.Delete(rivals, i, i+1)
			}
		}
	}
	return rivals
}

func (c *choice) pick(rivals, fit []*variable) ([]*variable, error) {
	vector := func(v *variable) bool { return !v.class.Complex && v.channels() == 1 }
	named := func(list []*variable, role series.Role) []*variable {
		return where(list, func(v *variable) bool { return vector(v) && v.role() == role })
	}
	complexes := where(rivals, func(v *variable) bool { return v.class.Complex })
	i, q := named(rivals, series.I), named(rivals, series.Q)
	anyI, anyQ := named(fit, series.I), named(fit, series.Q)
	switch {
	case len(complexes) == 1:
		return complexes, nil
	case len(i) == 1 && len(q) == 1:
		c.Complex = true
		return append(i, q...), nil
	case len(i)+len(q) == 1 && len(anyI) == 1 && len(anyQ) == 1:
		return nil, fmt.Errorf("its I and Q, %s and %s, differ in length; cut them to one, and save them again", anyI[0], anyQ[0])
	case len(rivals) == 1:
		return rivals, nil
	case len(rivals) == 2 && vector(rivals[0]) && vector(rivals[1]):
		c.Warn("no names say which is I and which Q, so %s and %s are taken in that order; --channel reads one alone", rivals[0].name, rivals[1].name)
		return rivals, nil
	}
	return nil, fmt.Errorf("holds several arrays that could be the signal: %s; %s", names(rivals), saveAlone)
}

// lay sets out a frame. Integers keep their type, and so their full scale,
// except those of 64 bits, which no converter makes.
func (c *choice) lay(chosen []*variable) {
	c.Type = chosen[0].class.Paired(c.Complex || chosen[0].class.Complex)
	for _, v := range chosen {
		if !v.class.SameNumbers(c.Type) || v.class.Width == 8 {
			c.Kind, c.Width = datatype.Float, 8
		}
		for channel := range v.channels() {
			l := lane{variable: v, channel: channel}
			if c.time != nil && l == *c.time {
				continue
			}
			if c.lanes = append(c.lanes, l); v.class.Complex {
				c.lanes = append(c.lanes, lane{v, channel, true})
			}
		}
	}
	c.Channels, c.MaybeIQ = len(c.lanes)/c.Numbers(), true
}

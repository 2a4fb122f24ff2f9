package casebook

import (
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
)

// allDigits write any float64 exactly.
const allDigits = 17

// literal writes v with just the digits that it needs, and never as an integer, which would divide as one.
func literal(v float64) string {
	const smallest, largest = 1e-5, 1e15 // that are written with no exponent
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "math.NaN()"
	case math.IsInf(v, 0):
		return "math.Inf(" + strconv.Itoa(int(math.Copysign(1, v))) + ")"
	case v == 0:
		return "0.0"
	case size < smallest || size >= largest:
		return strconv.FormatFloat(v, 'e', -1, 64)
	case v == math.Trunc(v):
		return strconv.FormatFloat(v, 'f', 1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

func complexLiteral(v complex128) string {
	re, im := strings.TrimSuffix(literal(real(v)), ".0"), strings.TrimSuffix(literal(imag(v)), ".0")
	switch {
	case cmplx.IsNaN(v) || cmplx.IsInf(v):
		return "complex(" + re + ", " + im + ")"
	case im == "0":
		return re
	case re == "0":
		return im + "i"
	case imag(v) < 0:
		return re + im + "i"
	}
	return re + "+" + im + "i"
}

// shortened returns v to so many significant digits.
func shortened(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it was just formatted
	return short
}

// rounded returns a copy of a value in which every number has so many significant digits.
func rounded(v reflect.Value, digits int) reflect.Value {
	out := reflect.New(v.Type()).Elem()
	switch out.Set(v); {
	case digits == allDigits || v.IsZero():
	case v.CanFloat():
		out.SetFloat(shortened(v.Float(), digits))
	case v.CanComplex():
		part := func(x float64) float64 {
			if math.Abs(x) < cmplx.Abs(v.Complex())*math.Pow10(-digits) {
				return 0
			}
			return shortened(x, digits)
		}
		out.SetComplex(complex(part(real(v.Complex())), part(imag(v.Complex()))))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			out.Field(i).Set(rounded(v.Field(i), digits))
		}
	case v.Kind() == reflect.Slice:
		out.Set(reflect.MakeSlice(v.Type(), v.Len(), v.Len()))
		for i := range v.Len() {
			out.Index(i).Set(rounded(v.Index(i), digits))
		}
	case v.Kind() == reflect.Pointer:
		out.Set(rounded(v.Elem(), digits).Addr())
	case v.Kind() == reflect.Interface:
		out.Set(rounded(v.Elem(), digits))
	}
	return out
}

// imports gathers the packages that literals name.
type imports map[string]bool

// source writes a value as Go, leaving out the fields that are zero. Within a slice, a struct's type is implied.
func (used imports) source(v reflect.Value, implied bool) string {
	switch {
	case v.Type() == reflect.TypeFor[bits.Order]():
		return map[bits.Order]string{bits.HighFirst: "bits.HighFirst", bits.LowFirst: "bits.LowFirst"}[bits.Order(v.Int())]
	case v.CanFloat():
		return strings.TrimSuffix(literal(v.Float()), ".0")
	case v.CanComplex():
		return complexLiteral(v.Complex())
	case v.Kind() == reflect.String:
		return strconv.Quote(v.String())
	case v.CanUint() && v.Uint() > 1: // polynomials, masks and words
		return fmt.Sprintf("%#x", v.Uint())
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.Kind() == reflect.Pointer:
		return "&" + used.source(v.Elem(), false)
	case v.Kind() == reflect.Interface:
		return used.source(v.Elem(), false)
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		return used.list(v)
	case v.Kind() != reflect.Struct:
		return fmt.Sprint(v)
	}
	var fields []string
	for field, value := range v.Fields() {
		if !value.IsZero() || field.Name == "Order" || field.Name == "First" { // zero is a choice, and one to try another for
			fields = append(fields, field.Name+": "+used.source(value, false))
		}
	}
	line := "{" + strings.Join(fields, ", ") + "}"
	if implied {
		return line
	}
	if len(line) > lineWidth-len("var name = package.Type") {
		line = "{\n" + strings.Join(fields, ",\n") + ",\n}"
	}
	return used.name(v.Type()) + line
}

func (used imports) list(v reflect.Value) string {
	const longestSpelt = 8 // equal elements
	elements := make([]string, v.Len())
	for i := range elements {
		elements[i] = used.source(v.Index(i), true)
	}
	if v.Kind() == reflect.Slice && len(elements) > longestSpelt && len(slices.Compact(slices.Clone(elements))) == 1 {
		return fmt.Sprintf("slices.Repeat(%s{%s}, %d)", used.name(v.Type()), elements[0], len(elements))
	}
	return used.name(v.Type()) + braced(elements)
}

func (used imports) name(t reflect.Type) string {
	for inner := t; ; inner = inner.Elem() {
		if inner.Name() != "" {
			used[inner.PkgPath()] = true
			return strings.ReplaceAll(t.String(), "uint8", "byte")
		}
	}
}

const lineWidth = 96

// braced writes the elements of a composite literal, with as many on each line as fit.
func braced(elements []string) string {
	if line := strings.Join(elements, ", "); len(line) < lineWidth/2 {
		return "{" + line + "}"
	}
	text, column := []byte("{"), lineWidth
	for _, element := range elements {
		if column += len(element) + len(", "); column > lineWidth {
			text, column = append(text, '\n'), len(element)+len(", ")
		}
		text = append(text, element+", "...)
	}
	return string(text) + "\n}"
}

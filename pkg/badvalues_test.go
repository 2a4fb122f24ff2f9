// Package pkg_test tries every exported function and method of the library on bad values.
package pkg_test

import (
	"context"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/exercise" //nolint:depguard // it is under test
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/internal/display"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/adsb"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
	"github.com/iqbook/iqbook/pkg/protocol/gps"
	"github.com/iqbook/iqbook/pkg/protocol/lora"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
	"github.com/iqbook/iqbook/pkg/protocol/psk31"
	"github.com/iqbook/iqbook/pkg/protocol/rds"
	"github.com/iqbook/iqbook/pkg/protocol/rtty"
	"github.com/iqbook/iqbook/pkg/protocol/rubicson"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
	"github.com/iqbook/iqbook/pkg/protocol/wifi"
	"github.com/iqbook/iqbook/pkg/show" //nolint:depguard // it is under test
	"github.com/iqbook/iqbook/pkg/track"
)

// functions lists all that are exported, and a value of each type with methods that none of them takes or returns.
var functions = []any{
	analogue.Channels, analogue.ModulateFM, analogue.Multiplex, analogue.NewDeemphasis, analogue.NewPreemphasis, analogue.NewReceiver,
	bits.CRC, bits.Characters, bits.Errors, bits.FromHex, bits.FromManchester, bits.FromMorse, bits.FromNRZ, bits.FromNRZI, bits.FromUART,
	bits.Hex, bits.Manchester, bits.NRZ, bits.NRZI, bits.Pack, bits.Period, bits.TextScore, bits.Unpack, bits.Vote, bits.Clock{},
	bits.Check{}, bits.Checks, bits.Whitening{}, bits.Whitenings, bits.BluetoothWhitening,
	bits.LongDivision, bits.Convolutional{}, bits.Morse{}, bits.PulseCode{}, new(bits.ShiftRegister),
	capture.Open, capture.OpenAs, capture.OpenContext, capture.OpenStream, capture.Read, capture.WriteIQ, capture.WriteWAV,
	channel.AddNoise[complex128], channel.NewClock, channel.NewEcho, channel.NewNoise[complex128], channel.NewOffset, channel.NewPass,
	channel.NewFading,
	dsp.AGC, dsp.Abs, dsp.AbsSquared, dsp.Add[complex128], dsp.Analytic, dsp.Boxcar, dsp.Butterworth, dsp.Complex, dsp.Conj,
	dsp.Convolve[float64], dsp.Correlate[complex128], dsp.Cosine, dsp.CyclicCorrelate[complex128], dsp.DB, dsp.Every[complex128],
	dsp.FFT[complex128], dsp.FilterIIR[complex128], dsp.Filter[complex128], dsp.Frequencies, dsp.FromDB, dsp.IFFT, dsp.Imag, dsp.Interpolate,
	dsp.LowPass, dsp.Mean[float64], dsp.Mix, dsp.Mode, dsp.MovingAverage[complex128], dsp.Multiply[complex128],
	dsp.NewFFTFilter[complex128], dsp.NewFIR[complex128], dsp.NewIIR[float64], dsp.NewMixer, dsp.NewResampler[complex128],
	dsp.PowerSpectrum[complex128], dsp.Power[complex128], dsp.Real, dsp.Resample[complex128], dsp.Response, dsp.RootRaisedCosine,
	dsp.Scale[complex128], dsp.Sine, dsp.Smooth[complex128], dsp.Spectrogram[float64], dsp.Subtract[float64], dsp.Tone,
	dsp.BandPass, dsp.HighPass, dsp.RemoveDC[complex128],
	estimate.ActiveSpan[complex128], estimate.BurstsAbove[complex128], estimate.Bursts[complex128], estimate.Carriers,
	estimate.OccupiedBandAt[complex128], estimate.OccupiedBand[complex128], estimate.SymbolRates,
	estimate.IQImbalance,
	exercise.Agree[[]float64], exercise.Origin, exercise.Progress, exercise.SubmitYourTurn[[]byte], exercise.Submit[string],
	exercise.Probe[[]complex128], exercise.RandomFlag, exercise.Check[int, []float64]{}, exercise.Receiver[int]{}, exercise.Ladder{},
	identify.Analyse[complex128], identify.Proposers, identify.Survey, identify.ChipCode{}, identify.Keying{}, identify.Keypad{}, identify.Linear{},
	identify.Subcarriers{}, identify.Tones{}, identify.Tuning{},
	chain.FromFile, chain.FromSamples[complex128], chain.FromSource, chain.Run, chain.Shared[int], chain.Samples{}, chain.Search{},
	chain.AM{}, chain.BinCodes{}, chain.Channel{}, chain.Characters{}, chain.Check{}, chain.Deframe{}, chain.Demap{}, chain.Dewhiten{},
	chain.Equalise{}, chain.FM{}, chain.Length{}, chain.LineCode{}, chain.Payload{}, chain.Receive{}, chain.Sync{}, chain.Vote{},
	modem.DTMF, modem.Despread[float64], modem.Discriminate, modem.Equalise, modem.Falls, modem.Gray,
	modem.Match, modem.MatchedFilter, modem.NewFSKDetector, modem.PSK, modem.PSKBitErrorRate, modem.PhaseSteps, modem.QAM,
	modem.QAMBitErrorRate, modem.Shape, modem.Spread[complex128], modem.StrongestTones, modem.OFDM{}, new(modem.Discriminator),
	modem.MMSETaps, modem.NewLMS, modem.ZeroForcingTaps,
	protocol.InMemory, protocol.RateError(""),
	adsb.Frames, adsb.Modulate, adsb.Parse, adsb.CPR{}, adsb.Aircraft{}, adsb.Follow, adsb.Track{}, adsb.Standard{},
	ax25.Checksum, ax25.Deframe, ax25.Descramble, ax25.Encode, ax25.Flags, ax25.Frames, ax25.Parse, ax25.Receive, ax25.Scramble, ax25.Address{},
	ax25.BPSK{},
	ais.Frames, ais.Parse, ais.Sentences, ais.Standard{}, ax25.G3RUH{}, pocsag.Frames, pocsag.Parse, pocsag.Standard{},
	ax25.AFSK{}, rtty.Frames, rtty.Text, rtty.Standard{}, psk31.Frames, psk31.Text, psk31.Standard{},
	gps.Acquire, gps.Code, gps.Frames, gps.Replica, gps.SamplesUsed,
	lora.Frames, lora.Mode{}, lora.Standard{},
	rds.Frames, rds.Modulate, rds.Stations, rds.Station{}, rds.Standard{},
	rubicson.Frames, rubicson.Modulate, rubicson.Parse, rubicson.Standard{},
	wavebird.Decode, wavebird.Encode, wavebird.Frames, wavebird.Modulate, wavebird.ReadLog, wavebird.ScanLog, wavebird.StateOf,
	wavebird.Buttons(0), wavebird.Standard{},
	wifi.Frames, wifi.Modulate, wifi.NetworkName, wifi.Rates, wifi.Receive, wifi.IsEncrypted, wifi.Texts, wifi.Standard{},
	show.Alt, show.Audio, show.Axes, show.Bars, show.ColourRange, show.Column, show.Constellation, show.Curve, show.Dashed, show.Dots, show.Eye,
	show.FileSpectrogram, show.Folded, show.Grid, show.Histogram, show.Labels, show.LogY, show.MarkX, show.MarkY, show.Name, show.PNG,
	show.Plane, show.Printable, show.Range, show.Rate, show.Response, show.Row, show.Size, show.Slider, show.Spectra,
	show.Spectrogram[complex128], show.Spectrum[complex128], show.Start, show.Stems, show.Steps, show.Table, show.Text, show.Wave[complex128],
	show.WithCurve, show.WithResponse, show.With[complex128], show.XRange, show.YRange,
	track.Average[complex128], track.Band, track.Bursts, track.Derotate, track.FourthPower, track.Instants, track.NewCostas, track.NewGardner,
	track.NewPointLoop, track.NewSymbolSync, track.NewSyncSearch, track.OerderMeyr, track.Repetitions, track.Unfade, track.ViterbiViterbi,
	track.NewAGC, track.NewPLL, track.Vote, track.Slicer{},
}

// parameters are the slices that set a function up, and so may be impossible. All other slices are data.
var parameters = strings.Fields("taps pulse code divisor pattern gains points word carriers options dst values weights trust message profile response")

// measured are those whose length is prescribed. A function that takes one may refuse data of another length.
var measured = strings.Fields("weights trust message")

// forARadio are the options that a file refuses.
var forARadio = strings.Fields("Tune Gain PPM Duration")

// usual holds the values to try for a name, where small numbers would seldom do.
var usual = map[string][]any{
	"rate": {8000, 48000, 250e3, 2.046e6, 20e6}, "tau": {0.0, 50e-6}, "mode": {"am", "usb", "fm", "wfm"}, "tolerance": {0.01}, "mbps": {6, 54}, "m": {2, 4, 16}, "altitude": {5e5},
	"path": {"x.cs16"}, "formatname": {"cf32"}, "format": {""}, "text": {"", "0f", "x"},
	"samplerate": {8000, 11025.5}, // a thermometer's second is too many samples at the usual rates
	"row":        {rubicson.Reading{Channel: 1}.Row(), make([]byte, 36), make([]byte, 40), []byte{}},
}

var (
	oddInts   = []int{0, -1, 1 << 40, math.MaxInt, math.MinInt}
	badFloats = []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -1e300, 1e149, 1e-320, 0}
	oddFloats = append([]float64{-1, 5e-11, 1e12}, badFloats...)
	signals   = [][]complex128{
		testkit.Noise(2000, 1),
		modem.Shape(modem.QAM(4).Map(testkit.Bits(1000, 1)), dsp.RootRaisedCosine(0.35, 4, 4), 4),
		dsp.Complex(dsp.Add(dsp.Cosine(2000, 852.0/8000, 0), dsp.Cosine(2000, 1336.0/8000, 0))), // a telephone's key
		slices.Concat(make([]complex128, 200), exercise.Must(wifi.Modulate(make([]byte, 40), 6, 1)), make([]complex128, 200)),
	}
)

// refusal is a panic in the library's own words. Those of Go and gonum are errors, or name other packages.
var refusal = regexp.MustCompile(`^(dsp|bits|chain|identify|capture|modem|track|channel|estimate|show|exercise|ax25|gps|wavebird|wifi|analogue|air|adsb|ais|pocsag|lora|rds|rubicson): `)

var effort = flag.Int("effort", 1, "multiplies the number of trials")

// Each trial calls a function twice, with the same parameters, some of them odd. Given good data, it
// may refuse them by a panic in the library's own words. If it does not, no bad data may make it panic.
func TestNoBadValueCrashesTheLibrary(t *testing.T) {
	l := readLibrary(t)
	t.Chdir(t.TempDir())
	l.file = exercise.Must(os.Create("out"))
	if err := os.WriteFile("x.cs16", testkit.Bits(400, 1), 0o644); err != nil {
		t.Fatal(err)
	}
	defer func(send func(display.Output)) { display.Send, _ = send, l.file.Close() }(display.Send)
	display.Send = func(display.Output) {}
	for _, name := range slices.Sorted(maps.Keys(l.arguments)) {
		t.Run(name, func(t *testing.T) {
			if !l.functions[name].IsValid() {
				t.Fatal("add it to the list of functions")
			}
			ran, wanted := 0, *effort*trialsFor(name, l.functions[name].Type())
			for seed := uint64(0); ran < wanted && seed < uint64(100*wanted); seed++ {
				if l.try(t, name, seed, false) {
					ran++
					l.try(t, name, seed, true)
				}
			}
			if ran == 0 {
				t.Error("it refused every call: add values for its parameters to usual")
			}
		})
	}
}

// trialsFor spares the functions that draw, read a file or search a whole signal.
func trialsFor(name string, f reflect.Type) int {
	switch {
	case strings.HasPrefix(name, "show.") && f.NumOut() == 0, strings.HasPrefix(name, "exercise."), strings.HasSuffix(name, ".Mappings"):
		return 4
	case strings.HasSuffix(name, ".Run") && !strings.Contains(name, "Search"): // a learner edits a step's numbers
		return 100
	case strings.HasPrefix(name, "capture."), f.NumIn() > 0 && f.In(0) == reflect.TypeFor[context.Context]():
		return 12
	}
	return 100
}

// library is the exported functions, by names such as "dsp.Mixer.Process".
type library struct {
	arguments map[string][]string // their names in the source, after any receiver's
	functions map[string]reflect.Value
	makers    map[reflect.Type][]string // the functions that return each of the library's types
	file      *os.File                  // to write to
}

func readLibrary(t *testing.T) *library {
	l := &library{arguments: map[string][]string{}, functions: map[string]reflect.Value{}, makers: map[reflect.Type][]string{}}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "internal") {
			return err
		}
		source := exercise.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0))
		for _, declaration := range source.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Name.IsExported() {
				name, arguments := f.Name.Name, []string{}
				if f.Recv != nil {
					name, arguments = plain(types.ExprString(f.Recv.List[0].Type))+"."+name, []string{""}
				}
				for _, field := range f.Type.Params.List {
					for _, argument := range field.Names {
						arguments = append(arguments, argument.Name)
					}
				}
				if token.IsExported(name) {
					l.arguments[source.Name.Name+"."+name] = arguments
				}
			}
		}
		return nil
	})
	if err != nil || len(l.arguments) < len(functions) {
		t.Fatalf("the source has %d functions: %v", len(l.arguments), err)
	}
	delete(l.arguments, "exercise.Must") // given an error, it ends the program
	// These need a server, or take as long as the time that they are given. Their own tests try bad values.
	maps.DeleteFunc(l.arguments, func(name string, _ []string) bool {
		return strings.HasPrefix(name, "radio.") || strings.HasPrefix(name, "air.")
	})
	for _, entry := range functions {
		f := reflect.ValueOf(entry)
		if l.addMethods(f.Type()); f.Kind() == reflect.Func {
			name := path.Base(plain(runtime.FuncForPC(f.Pointer()).Name()))
			if l.functions[name] = f; f.Type().NumOut() > 0 && isMade(f.Type().Out(0)) {
				l.makers[f.Type().Out(0)] = append(l.makers[f.Type().Out(0)], name)
			}
		}
	}
	return l
}

// plain strips a name of its star and its type arguments.
func plain(name string) string {
	name, _, _ = strings.Cut(strings.TrimPrefix(name, "*"), "[")
	return name
}

// isMade reports whether a value must come from the library, as one with private fields does, or a source of samples.
func isMade(t reflect.Type) bool {
	if t.Kind() == reflect.Struct {
		return slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return !f.IsExported() || f.Name == "Read" })
	}
	return t.Kind() == reflect.Pointer || t.Kind() == reflect.Func || t == reflect.TypeFor[modem.Constellation]()
}

// addMethods adds those of t, and of every type that it leads to.
func (l *library) addMethods(t reflect.Type) {
	var next []reflect.Type
	switch t.Kind() {
	case reflect.Func:
		next = slices.AppendSeq(slices.Collect(t.Ins()), t.Outs())
	case reflect.Slice:
		next = append(next, t.Elem())
	}
	for m := range t.Methods() {
		if name := plain(t.String()) + "." + m.Name; l.arguments[name] != nil && !l.functions[name].IsValid() {
			l.functions[name], next = m.Func, append(next, m.Type)
		}
	}
	for _, t := range next {
		l.addMethods(t)
	}
}

// try reports whether a function took its parameters.
func (l *library) try(t *testing.T, name string, seed uint64, spoil bool) (ran bool) {
	const mostBytes = 300 << 20
	c := &trial{library: l, Rand: rand.New(rand.NewPCG(seed, 0))}
	if spoil {
		c.spoiler = rand.New(rand.NewPCG(seed, 1))
	}
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	before := allocated[0].Value.Uint64()
	defer time.AfterFunc(time.Minute, func() { panic("a hang in " + c.String()) }).Stop()
	defer func() {
		cause := recover()
		mayRefuse := !spoil || slices.ContainsFunc(l.arguments[name], func(a string) bool { return slices.Contains(measured, a) })
		if words, _ := cause.(string); cause != nil && (!mayRefuse || !refusal.MatchString(words)) {
			t.Fatalf("%s: %v\n%s", c, cause, debug.Stack())
		}
		if metrics.Read(allocated); allocated[0].Value.Uint64()-before > mostBytes {
			t.Fatalf("%s allocates %d MB", c, (allocated[0].Value.Uint64()-before)>>20)
		}
	}()
	c.call(name)
	return true
}

// trial makes the arguments of one call.
type trial struct {
	*library
	*rand.Rand
	spoiler *rand.Rand // nil if the data is to be good
	log     []any      // each function that was called, and its arguments
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (c *trial) call(name string) []reflect.Value {
	f := c.functions[name]
	var arguments []reflect.Value
	for i, argument := range c.arguments[name] {
		arguments = append(arguments, c.value(f.Type().In(i), argument))
	}
	if c.log = append(c.log, name, arguments); f.Type().IsVariadic() {
		return f.CallSlice(arguments)
	}
	return f.Call(arguments)
}

func (c *trial) String() (calls string) {
	for call := range slices.Chunk(c.log, 2) {
		calls += fmt.Sprint(" ", call[0])
		for _, argument := range call[1].([]reflect.Value) {
			calls += fmt.Sprintf(" ‹%.40s›", fmt.Sprint(argument))
		}
	}
	return calls
}

// value returns something to pass as the argument or field of that name.
func (c *trial) value(t reflect.Type, name string) reflect.Value {
	name = strings.ToLower(name)
	v, odd := reflect.New(t).Elem(), c.IntN(5) == 0
	set := func(choices ...any) { v.Set(reflect.ValueOf(oneOf(c.Rand, choices...)).Convert(t)) }
	switch kind := t.Kind(); {
	case t == reflect.TypeOf(c.Rand):
		set(rand.New(rand.NewPCG(c.Uint64(), 0)))
	case t == reflect.TypeFor[chain.Data]():
		set(c.data())
	case t == reflect.TypeFor[*chain.Chain]():
		set(&chain.Chain{Offer: chain.Offer{Data: c.data()}})
	case t == reflect.TypeFor[chain.Samples]():
		set(c.data().Samples)
	case c.makers[t] != nil:
		if v = c.call(oneOf(c.Rand, c.makers[t]...))[0]; kind == reflect.Pointer && v.IsNil() {
			return c.value(t, name) // there was an error instead
		}
	case kind == reflect.Pointer:
		return c.value(t.Elem(), name).Addr()
	case usual[name] != nil && reflect.TypeOf(usual[name][0]).ConvertibleTo(t) && (!odd || kind == reflect.String):
		set(usual[name]...)
	case v.CanInt() && odd:
		set(oneOf(c.Rand, oddInts...))
	case v.CanInt(), v.CanUint():
		set(1, 2, 3, 4, 7, 16, 64)
	case v.CanFloat() && odd:
		set(oneOf(c.Rand, oddFloats...))
	case v.CanFloat():
		set(0.01, 0.1, 0.35, 1, 2, 4, 7.5)
	case v.CanComplex():
		set(1i, 0.5+0i, complex(oneOf(c.Rand, oddFloats...), 1))
	case kind == reflect.Bool:
		set(false, true)
	case kind == reflect.String:
		set("", "a", ".- \xff%")
	case kind == reflect.Interface:
		things := []any{context.Background(), c.file, strings.NewReader("\x00 0f\n"), fs.ErrClosed,
			chain.LineCode{}, ax25.BPSK{}, identify.Proposers(identify.Known{})[1][0]}
		set(things[slices.IndexFunc(things, func(thing any) bool { return reflect.TypeOf(thing).Implements(t) })])
	case kind == reflect.Func:
		results := slices.Collect(t.Outs())
		values := make([]reflect.Value, len(results))
		for i, result := range results {
			values[i] = c.value(result, "")
		}
		v = reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value {
			if len(values) == 0 {
				show.Wave([]float64{1}, "")
			}
			return values
		})
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() && (odd || t != reflect.TypeFor[capture.Options]() || !slices.Contains(forARadio, field.Name)) {
				value.Set(c.value(field.Type, field.Name))
			}
		}
	case kind == reflect.Array:
		for _, element := range v.Seq2() {
			element.Set(c.value(t.Elem(), name))
		}
	case kind == reflect.Slice:
		v.Set(c.slice(t, name, odd))
	}
	return v
}

// data has something of every kind, so that any step can take it.
func (c *trial) data() chain.Data {
	draw := func(t reflect.Type) any { return c.slice(t, "x", false).Interface() }
	x, row := draw(reflect.TypeFor[[]complex128]()).([]complex128), draw(reflect.TypeFor[[]byte]()).([]byte)
	d := chain.FromSamples(x, oneOf(c.Rand, 0, 8000, 250e3))
	d.Symbols, d.Points, d.Bits, d.Cut = [][]complex128{x, nil}, modem.QAM(4), [][]byte{row, nil}, [][]byte{row, nil}
	return d
}

func (c *trial) slice(t reflect.Type, name string, odd bool) reflect.Value {
	signal, short := oneOf(c.Rand, signals...), 1+c.IntN(3)
	isParameter := slices.Contains(parameters, name)
	if name == "values" { // each is a frame of a slider
		signal = signal[300:][:short]
	} else if isParameter || c.IntN(4) == 0 {
		signal = signal[300:][:oneOf(c.Rand, short, short, 16, 33, 84, 200)] // the last two suit a WaveBird
	}
	v := reflect.MakeSlice(t, short, short)
	if i := slices.Index([]reflect.Kind{reflect.Complex128, reflect.Float64, reflect.Uint8}, t.Elem().Kind()); i >= 0 {
		v = reflect.ValueOf([]any{slices.Clone(signal), dsp.Real(signal), bits.FromNRZ(dsp.Real(signal))}[i]).Convert(t)
	} else {
		for _, element := range v.Seq2() {
			element.Set(c.value(t.Elem(), ""))
		}
	}
	if isParameter && odd {
		return spoilt(v, c.Rand)
	} else if !isParameter && c.spoiler != nil {
		return spoilt(v, c.spoiler)
	}
	return v
}

// spoilt returns v as nil, or cut short, or with a bad value in one place, in some, or in all.
func spoilt(v reflect.Value, r *rand.Rand) reflect.Value {
	if r.IntN(8) == 0 {
		return reflect.Zero(v.Type())
	}
	v = v.Slice(0, oneOf(r, v.Len(), v.Len(), v.Len(), r.IntN(v.Len()), r.IntN(min(v.Len(), 3))))
	bad, step := oneOf(r, badFloats...), oneOf(r, 1, 7, 1+v.Len(), 1+v.Len())
	for i := r.IntN(max(1, min(step, v.Len()))); i < v.Len(); i += step {
		switch element := v.Index(i); {
		case element.CanFloat():
			element.SetFloat(bad)
		case element.CanComplex():
			element.SetComplex(oneOf(r, complex(bad, 0), complex(bad, -bad)))
		case element.CanUint():
			element.SetUint(r.Uint64() % 256)
		}
	}
	return v
}

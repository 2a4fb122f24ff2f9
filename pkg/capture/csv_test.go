package capture_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/iqbook/iqbook/pkg/capture"
)

func rowsOf(count int, row func(n int) string) string {
	var text strings.Builder
	for n := range count {
		text.WriteString(row(n))
	}
	return text.String()
}

func alike(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-9*max(1, math.Abs(y)) })
}

func TestTablesAsInstrumentsAndSpreadsheetsWriteThem(t *testing.T) {
	const count = 80
	i := func(n int) float64 { return float64(n*37%23-11) * 125.25 }
	q := func(n int) float64 { return float64(n*11%17-8) / 16 }
	// A format's arguments are the row, the time in seconds and in milliseconds, I, Q, and I in thousandths.
	rows := func(format string) string {
		return rowsOf(count, func(n int) string {
			return fmt.Sprintf(format, n, float64(n-10)/8000, float64(n-10)/8, i(n), q(n), 1000*i(n))
		})
	}
	scope, commas := "Time,CH1\n"+rows("%.6[2]f,%.2[4]f\n"), strings.NewReplacer(",", ";", ".", ",").Replace
	grouped := strings.NewReplacer("1252.", "1,252.", "1377.", "1,377.", "1002.", "1,002.").Replace
	const mono, iq = false, true
	for name, c := range map[string]struct {
		text string
		iq   bool
		rate float64
	}{
		"plain":          {scope, mono, 8000},
		"untitled":       {rows("%[2]g,%[4]g\n"), mono, 8000},
		"BOM, CRLF":      {"\ufeff" + strings.ReplaceAll(scope, "\n", "\r\n"), mono, 8000},
		"CR":             {strings.ReplaceAll(scope, "\n", "\r"), mono, 8000},
		"UTF-16":         {string(pack(utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(scope, ",", "\t"))))), mono, 8000},
		"decimal commas": {"sep=;\n" + commas(scope), mono, 8000},
		"thousands":      {"t,v\n" + grouped(rows("\"%[2]g\",\"%.2[4]f\",,\n")), mono, 8000},
		"German":         {"Messung 3\n\nZeit (ms);U\n" + strings.NewReplacer(",", ".", ".", ",").Replace(grouped(rows("%[3]g;%.2[4]f\n"))) + "Ende\n", mono, 8000},
		"Rigol":          {"X,CH1,Start,Increment,\nSequence,Volt,-1.25e-03,1.25e-04\n" + rows("%[1]d,%[4]e,\n"), mono, 8000},
		"Rigol DHO":      {"CH1V,t0 =-1.25e-03, tInc = 1.25e-04,\n" + rows("%[4]e,,\n"), mono, 8000},
		"Tektronix":      {"Record Length,80," + strings.Replace(rows(",,,%.9[2]f,%[4]g,\n")[2:], "\n,,", "\nSource,CH1,", 1), mono, 8000},
		"Siglent":        {"Record Length,Analog:80\nSample Interval,1.25E-04\nVertical Units,V\nSecond,Value\n" + rows("%[2]E,%[4]E\n"), mono, 8000},
		"Keysight":       {"x-axis,1\nsecond,Volt\n-1.375E-03,\n" + rows("%+[2]E,%+[4]E\n"), mono, 8000},
		"PicoScope":      {"Time,Channel A\n(ms),(mV)\n\n" + rows("%.8[3]f,%.8[6]f\n"), mono, 8000},
		"Saleae":         {"Time [s],Channel 0\n" + rows("%.9[2]f,%.3[4]f\n"), mono, 8000},
		"Windows micro":  {"Time (\xb5s),V\n" + rows("%[3]g,%[4]g\n"), mono, 8e6},
		"one column":     {rows("%[4]g\n"), mono, 0},
		"one, commas":    {"Volts\n" + commas(rows("%.2[4]f\n")), mono, 0},
		"one row":        {strings.TrimSuffix(rows("%[4]g,"), ",") + "\n", mono, 0},
		"stated rate":    {"# Sample rate (kHz): 8\nI,Q\n" + rows("%[4]g,%[5]g\n"), iq, 8000},
		"Q first":        {"t_ms,Q,I\n" + rows("%[3]g,%[5]g,%[4]g\n"), iq, 8000},
		"savetxt":        {"# time re im\n" + rows("%.18[2]e %.18[4]e %.18[5]e\n"), iq, 8000},
		"save -ascii":    {rows("  %15.7[4]e  %15.7[5]e\n"), iq, 0},
		"pandas":         {",real,imag\n" + rows("%[1]d,%[4]g,%[5]g\n"), iq, 0},
		"NumPy complex":  {rows(" (%[4]e%+[5]ej)\n"), iq, 0},
		"MATLAB complex": {rows("%[2]g,%[4]g%+[5]gi\n"), iq, 8000},
	} {
		var want []float64
		for n := range count {
			if want = append(want, i(n)); c.iq {
				want = append(want, q(n))
			}
		}
		got, r, err := stream(t, save(t, "a", []byte(c.text)), options{})
		if err != nil || !alike(got, want) || r.Complex != c.iq || r.Rate != c.rate {
			t.Errorf("%s: got %v, %.4g\n%v", name, err, got[:min(len(got), 4)], r)
		}
	}
}

func TestRoundedTimesGiveTheRate(t *testing.T) {
	r := rand.New(rand.NewPCG(19, 0))
	for _, rate := range []float64{8000, 11025, 44100, 48000, 96000, 250e3, 2.4e6} {
		for _, format := range []string{"%.5f", "%.6f", "%.9f", "%.5g", "%e", "%v"} {
			first := r.IntN(2) * -r.IntN(3000)
			text := "time,v\n" + rowsOf(6000, func(n int) string { return fmt.Sprintf(format+",%d\n", float64(first+n)/rate, n%3) })
			if _, report, err := stream(t, save(t, "a.csv", []byte(text)), options{}); err != nil || report.Rate != rate {
				t.Errorf("%g as %s from %d: got %v, %v", rate, format, first, report.Rate, err)
			}
		}
	}
}

func TestAFaultInATableIsNamedWithItsLine(t *testing.T) {
	scope := func(at int, row string) string {
		return "Time,CH1\n" + rowsOf(2500, func(n int) string {
			if n+2 == at {
				return row
			}
			return fmt.Sprintf("%.5f,%d.5\n", float64(n)/1e5, n%3)
		})
	}
	for phrase, text := range map[string]string{
		`line 50: the time in column 1 ("Time") is uneven or has a gap`: scope(50, ""),
		"line 2400: the time":                   scope(2400, ""),
		"goes back":                             scope(9, "0.00001,1\n"),
		`line 2, column 1 ("Time"): "NaN"`:      scope(2, "NaN,1\n"),
		`line 2300, column 2 ("CH1"): "1.5V"`:   scope(2300, "0.02298,1.5V\n"),
		`line 7: column 2 ("CH1") is empty`:     scope(7, "0.00005,\n"),
		"line 7 has more numbers":               scope(7, "0.00005,1,234.5\n"),
		"line 2 has 4 cells under 2 titles":     strings.ReplaceAll(scope(0, ""), ".", ","),
		"drifted":                               "t,v\n" + rowsOf(99, func(n int) string { return fmt.Sprintf("%.6f,1\n", float64(n)+float64(n*n)/5000) }),
		`line 1: the comma in "3,25" is ambigu`: "3,25\n1,75\n2,5\n",
		`"1,234" is ambiguous`:                  "I;Q\n1,234;2\n5;6,789\n",
		"is a spectrum":                         "Frequency (Hz),dBm\n" + rowsOf(9, func(n int) string { return fmt.Sprint(10*n, ",-70.5\n") }),
		`it starts "Dear Ada`:                   string(pack(utf16.Encode([]rune("\ufeffDear Ada,\r\nhere it is.")))),
		"transposed":                            strings.Repeat(strings.Repeat("0.5,", 99)+"1\n", 2),
		"only the times":                        "Time\n1.5\n2.5\n3.5\n4.5\n5.5\n",
		"is text":                               strings.Repeat("0110100101101001011010010110\n", 30),
	} {
		refused(t, save(t, "a.csv", []byte(text)), phrase)
	}
	for phrase, text := range map[string]string{"line 2,": scope(2, "oops,1\n"), "line 2501": scope(2501, "0.024")} {
		_, r := mustStream(t, save(t, "a.csv", []byte(text)), options{})
		warns(t, "a damaged end", r, phrase)
	}
}

// fuzzUnpacked is [fuzz] for a format whose samples may outnumber its bytes, even by very many.
func fuzzUnpacked(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		path := save(t, "a", data)
		s, err := capture.OpenStream(t.Context(), path, options{}, nil)
		if err != nil {
			if !strings.HasPrefix(err.Error(), path) {
				t.Fatal(err)
			}
			return
		}
		defer func() { _ = s.Close() }()
		values := make([]float64, 1<<14)
		n, _ := s.Read(values)
		if r := s.Report(); n == 0 || r.Rate < 0 || slices.ContainsFunc(append(values, r.Rate, r.Center), func(v float64) bool { return math.IsNaN(v - v) }) {
			t.Fatalf("got %d numbers of %v", n, r)
		}
	})
}

func FuzzCSV(f *testing.F) {
	fuzzUnpacked(f, "fs = 2 kHz\nTime;I;Q\n(ms);V;V\n0;1,5;2\n0,5;\"1.234,5\";3\n1;2;3\n", "X,CH1,Start,Increment,\nSequence,Volt,0,1e-6\n0,1\n1,2\n2,3\n",
		"sep=,\r\n(1+2j),3\r\n4-5i,6\r\n", "# t v\n0 1\n1e-3 2\n2e-3 1\n", strings.Repeat("1,", 70), "3,05\n1\n")
}

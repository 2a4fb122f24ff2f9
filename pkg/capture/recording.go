package capture

// Recording is a whole capture in memory. Of several channels it has the
// first, and two real ones are in IQ as well.
type Recording struct {
	Info
	Real []float64    // the samples of a real capture
	IQ   []complex128 // those of a complex capture
	// Report also warns of clipping and DC offset, which Read does not print.
	Report Report
}

// Read loads the whole of a file that [Open] accepts.
func Read(path string) (*Recording, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	if f.codec.numbers > 2 {
		const firstOnly = "only the first of its channels is read; OpenAs can choose another"
		f.report.warn(firstOnly)
		f.printWarning(firstOnly)
	}
	r := &Recording{Info: f.Info}
	if f.Complex || f.Channels == 2 {
		r.IQ = make([]complex128, f.Samples)
	}
	if !f.Complex {
		r.Real = make([]float64, f.Samples)
	}
	levels := newSurvey(f.codec)
	err = f.blocks(0, f.Samples, nil, func(done int, values []float64) {
		levels.add(values)
		if r.IQ != nil {
			f.firstIQ(r.IQ[done:], values)
		}
		if r.Real != nil {
			f.firstReal(r.Real[done:], values)
		}
	})
	if err != nil {
		return nil, err
	}
	r.Report = f.Report()
	levels.describe(&r.Report)
	return r, nil
}

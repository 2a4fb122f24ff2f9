package vorbis

import "slices"

const (
	passes = 8

	// How a residue's vectors lie.
	spreadOut   = 0 // the numbers of each are spaced across a partition
	interleaved = 2 // end to end, and the channels take turns
)

// residue is the detail of a spectrum, once its floor is divided out. It is cut into
// partitions. Each has a class, which names the books whose vectors add up to it.
type residue struct {
	kind, begin, end, partition int
	classBook                   *codebook
	books                       [][passes]*codebook

	joined  []float64
	classes []uint8
}

func readResidue(p *packet, books []*codebook) *residue {
	r := &residue{kind: p.index(16, interleaved+1), begin: p.read(24), end: p.read(24), partition: p.read(24) + 1}
	r.books = make([][passes]*codebook, p.read(6)+1)
	r.classBook = books[p.index(8, len(books))]
	cascades := make([]int, len(r.books))
	for class := range cascades {
		if cascades[class] = p.read(3); p.flag() {
			cascades[class] |= p.read(5) << 3
		}
	}
	for class, cascade := range cascades {
		for pass := range passes {
			if cascade>>pass&1 == 1 {
				r.books[class][pass] = books[p.index(8, len(books))]
				p.require(r.books[class][pass].vectors != nil)
			}
		}
	}
	return r
}

// decode fills the channels' spectra, which start as zeros. A packet may end anywhere.
func (r *residue) decode(p *packet, channels []*channel) {
	var spectra [][]float64
	for _, c := range channels {
		if c.coded {
			spectra = append(spectra, c.spectrum)
		}
	}
	if len(spectra) == 0 {
		return
	}
	if r.kind != interleaved {
		r.add(p, spectra)
		return
	}
	size := len(channels) * len(spectra[0])
	r.joined = slices.Grow(r.joined[:0], size)[:size]
	clear(r.joined)
	r.add(p, [][]float64{r.joined})
	for k, c := range channels {
		for i := range c.spectrum {
			c.spectrum[i] = r.joined[i*len(channels)+k]
		}
	}
}

func (r *residue) add(p *packet, spectra [][]float64) {
	count, perWord := max(0, min(r.end, len(spectra[0]))-r.begin)/r.partition, r.classBook.dimensions
	r.classes = slices.Grow(r.classes[:0], count*len(spectra))[:count*len(spectra)]
	for pass := range passes {
		for at := 0; at < count && !p.spent; at++ {
			if pass == 0 && at%perWord == 0 {
				for k := range spectra {
					r.readClasses(p, r.classes[k*count:][at:count])
				}
			}
			for k, spectrum := range spectra {
				if book := r.books[r.classes[k*count+at]][pass]; book != nil {
					r.addPartition(p, book, spectrum[r.begin+at*r.partition:][:r.partition])
				}
			}
		}
	}
}

// readClasses stores the digits of one entry, the highest first, as far as there is room.
func (r *residue) readClasses(p *packet, classes []uint8) {
	word := r.classBook.entry(p)
	for i := r.classBook.dimensions - 1; i >= 0; i-- {
		if i < len(classes) {
			classes[i] = uint8(word % len(r.books))
		}
		word /= len(r.books)
	}
}

func (r *residue) addPartition(p *packet, book *codebook, part []float64) {
	vectors, advance, stride := (len(part)+book.dimensions-1)/book.dimensions, book.dimensions, 1
	if r.kind == spreadOut {
		vectors = len(part) / book.dimensions
		advance, stride = 1, vectors
	}
	for i := range vectors {
		for k, v := range book.vector(p) {
			if at := i*advance + k*stride; at < len(part) {
				part[at] += float64(v)
			}
		}
	}
}

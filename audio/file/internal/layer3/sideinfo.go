package layer3

// granule is 576 samples' worth of one channel.
type granule struct {
	sideInfo
	factors [maxBands]uint8

	// noIntensity is the factor, or the least one, that takes a band out of intensity stereo.
	noIntensity [maxBands]uint8

	lines [granuleSize]float64
	used  int // the lines from here on are 0
}

// sideInfo says how to read and scale a granule's main data.
type sideInfo struct {
	bits       int // of scale factors and codes
	gain       int // in steps of 2^¼
	windowGain [whole + 1]int
	compress   int // stands for the widths of the scale factors
	reuse      int // a bit for each group of factors that is the first granule's, the highest first
	emphasis   bool
	coarse     int // 1 if a scale factor's step is 2, and 0 if it is √2

	block    blockType
	lowLong  bool // the lowest subbands have a normal block, whatever the rest
	shape    shape
	bands    []band
	regions  [3]region
	quadBook int
}

type blockType int

const (
	normalBlock blockType = iota
	startBlock
	shortBlock
	stopBlock
)

// region is a run of lines that are coded in pairs by one table.
type region struct{ end, table int }

// readSideInfo reads on from the reservoir's offset, and reports whether all is possible.
func (d *Decoder) readSideInfo(h Header) bool {
	r := &d.side
	var reuse [2]int
	if h.version() == mpeg1 {
		r.position += [...]int{1: 5, 2: 3}[h.Channels()] // private bits
		for ch := range h.Channels() {
			reuse[ch] = r.read(4)
		}
	} else {
		r.position += h.Channels()
	}
	for i := range h.granules() {
		for ch := range h.Channels() {
			s := &d.granules[i][ch].sideInfo
			*s = sideInfo{reuse: i * reuse[ch]}
			if !s.read(r, h) {
				return false
			}
		}
	}
	return true
}

func (s *sideInfo) read(r *bitReader, h Header) bool {
	s.bits = r.read(12)
	paired := 2 * r.read(9)
	s.gain = r.read(8) - 210
	if h.version() == mpeg1 {
		s.compress = r.read(4)
	} else {
		s.compress = r.read(9)
	}
	e, switched := &edges[h.rateIndex()], r.flag()
	if switched {
		s.readSwitched(r, e)
	} else {
		for i := range s.regions {
			s.regions[i].table = r.read(5)
		}
		first := r.read(4) + 1
		second := min(first+r.read(3)+1, len(e.long)-1)
		s.regions[0].end, s.regions[1].end = e.long[first], e.long[second]
	}
	s.regions[0].end, s.regions[1].end, s.regions[2].end = min(s.regions[0].end, paired), min(s.regions[1].end, paired), paired
	s.bands = layouts[h.rateIndex()][s.shape]
	if h.version() == mpeg1 {
		s.emphasis = r.flag()
	}
	s.coarse = r.read(1)
	s.quadBook = 32 + r.read(1)
	return paired <= granuleSize && (!switched || s.block != normalBlock)
}

// readSwitched reads what belongs to a block that is not normal.
func (s *sideInfo) readSwitched(r *bitReader, e *bandEdges) {
	s.block = blockType(r.read(2))
	s.lowLong = r.flag()
	s.regions[0] = region{e.long[8], r.read(5)}
	s.regions[1] = region{granuleSize, r.read(5)}
	for window := range 3 {
		s.windowGain[window] = -8 * r.read(3)
	}
	if s.block == shortBlock {
		s.shape, s.regions[0].end = short, 3*e.short[3]
		if s.lowLong {
			s.shape = mixed
		}
	}
}

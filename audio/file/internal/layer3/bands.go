package layer3

// band is a run of lines that share a scale factor.
type band struct {
	from, to int // in the order that lines are coded in
	window   int // 0 to 2 in a short block, or else whole
}

const (
	whole    = 3 // the window of a long block's bands
	maxBands = 39
)

// shape is how a granule divides time.
type shape int

const (
	long  shape = iota
	short       // three windows
	mixed       // long in the lowest subbands, and short above
)

// bandEdges are the lines at which bands meet, in a long block and in one short window.
type bandEdges struct {
	long  [23]int
	short [14]int
}

var edges16k = bandEdges{
	[...]int{0, 6, 12, 18, 24, 30, 36, 44, 54, 66, 80, 96, 116, 140, 168, 200, 238, 284, 336, 396, 464, 522, 576},
	[...]int{0, 4, 8, 12, 18, 26, 36, 48, 62, 80, 104, 134, 174, 192},
}

// edges is by [Header.rateIndex].
var edges = [9]bandEdges{
	{
		[...]int{0, 4, 8, 12, 16, 20, 24, 30, 36, 44, 52, 62, 74, 90, 110, 134, 162, 196, 238, 288, 342, 418, 576},
		[...]int{0, 4, 8, 12, 16, 22, 30, 40, 52, 66, 84, 106, 136, 192},
	},
	{
		[...]int{0, 4, 8, 12, 16, 20, 24, 30, 36, 42, 50, 60, 72, 88, 106, 128, 156, 190, 230, 276, 330, 384, 576},
		[...]int{0, 4, 8, 12, 16, 22, 28, 38, 50, 64, 80, 100, 126, 192},
	},
	{
		[...]int{0, 4, 8, 12, 16, 20, 24, 30, 36, 44, 54, 66, 82, 102, 126, 156, 194, 240, 296, 364, 448, 550, 576},
		[...]int{0, 4, 8, 12, 16, 22, 30, 42, 58, 78, 104, 138, 180, 192},
	},
	{
		edges16k.long,
		[...]int{0, 4, 8, 12, 18, 24, 32, 42, 56, 74, 100, 132, 174, 192},
	},
	{ // ffmpeg has 330 for 332. LAME, which wrote most files, has 332.
		[...]int{0, 6, 12, 18, 24, 30, 36, 44, 54, 66, 80, 96, 114, 136, 162, 194, 232, 278, 332, 394, 464, 540, 576},
		[...]int{0, 4, 8, 12, 18, 26, 36, 48, 62, 80, 104, 136, 180, 192},
	},
	edges16k,
	edges16k,
	edges16k,
	{
		[...]int{0, 12, 24, 36, 48, 60, 72, 88, 108, 132, 160, 192, 232, 280, 336, 400, 476, 566, 568, 570, 572, 574, 576},
		[...]int{0, 8, 16, 24, 36, 52, 72, 96, 124, 160, 162, 164, 166, 192},
	},
}

// layouts are the bands in the order of their scale factors, by rate and shape.
var layouts = func() (all [len(edges)][3][]band) {
	for rate, e := range edges {
		all[rate] = [...][]band{long: e.layout(granuleSize), short: e.layout(0), mixed: e.layout(3 * e.short[3])}
	}
	return all
}()

// layout has long bands up to a line, and short ones from there.
func (e bandEdges) layout(firstShort int) (bands []band) {
	for i := 0; e.long[i] < firstShort; i++ {
		bands = append(bands, band{e.long[i], e.long[i+1], whole})
	}
	for i := range len(e.short) - 1 {
		from, width := 3*e.short[i], e.short[i+1]-e.short[i]
		for window := 0; window < 3 && from >= firstShort; window++ {
			bands = append(bands, band{from + window*width, from + (window+1)*width, window})
		}
	}
	return bands
}

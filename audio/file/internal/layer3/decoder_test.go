package layer3

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"
)

// No encoder at hand writes mixed blocks or intensity stereo, or uses every code word. So
// these tests make up frames, and ffmpeg says what they sound like.

// bitString has a byte for each bit.
type bitString []byte

func (b *bitString) put(value, bits int) {
	for i := bits - 1; i >= 0; i-- {
		*b = append(*b, byte(value>>i&1))
	}
}

func (b bitString) packed(size int) []byte {
	out := make([]byte, size)
	for i, bit := range b {
		out[i/8] |= bit << (7 - i%8)
	}
	return out
}

// inventor makes up a stream.
type inventor struct {
	*rand.Rand
	header  Header
	count   int // of granules so far
	lowLong int
	words   map[[2]int]bool // by book and place: those that were used
}

// field puts a random value below limit.
func (v *inventor) field(b *bitString, limit, bits int) int {
	value := v.IntN(limit)
	b.put(value, bits)
	return value
}

func (v *inventor) word(b *bitString, book int) (symbol int) {
	place, word := v.IntN(len(codeBooks[book])), 0
	for _, entry := range codeBooks[book][:place] {
		word += 1 << (24 - entry>>8)
	}
	entry := int(codeBooks[book][place])
	b.put(word>>(24-entry>>8), entry>>8)
	v.words[[2]int{book, place}] = true
	return entry & 0xff
}

func (v *inventor) frame(stream Header) []byte {
	v.header = stream | Header(v.IntN(2)<<16|v.IntN(2)<<9) // CRC, padding
	if stream.mode() == jointStereo {
		v.header |= Header(v.IntN(4) << 4)
	}
	h := v.header
	var side, main bitString
	var reuse [2]int
	if h.version() == mpeg1 {
		side.put(0, 9+7-2*h.Channels())
		for ch := range h.Channels() {
			if v.count%6 == 0 { // two long blocks
				reuse[ch] = v.IntN(16)
			}
			side.put(reuse[ch], 4)
		}
	} else {
		side.put(0, 8+h.Channels())
	}
	for i := range h.granules() {
		block := []blockType{normalBlock, startBlock, shortBlock, shortBlock, stopBlock, normalBlock}[v.count%6]
		if block == startBlock && h.Rate() != 8000 { // at which ffmpeg reads no mixed blocks
			v.lowLong = v.IntN(2)
		}
		for ch := range h.Channels() {
			v.granule(&side, &main, block, ch, i*reuse[ch])
		}
		v.count++
	}
	from, to := h.SideInfo()
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(h)), make([]byte, from-4), side.packed(to-from), main.packed(h.Size()-to))
}

func (v *inventor) granule(side, main *bitString, block blockType, ch, reuse int) {
	h, began := v.header, len(*main)
	var rest bitString
	form, e := long, edges[h.rateIndex()]
	if block == shortBlock {
		form = short + shape(v.lowLong)
	}
	v.scaleFactors(&rest, main, form, ch == 1 && h.intensity(), reuse)

	tables, ends := make([]int, 3), []int{e.long[8], granuleSize, granuleSize}
	if block != normalBlock {
		rest.put(4+int(block), 3)
		rest.put(v.lowLong, 1)
		tables = tables[:2]
	} else {
		rest.put(0, 1)
	}
	for i := range tables {
		for tables[i] = v.IntN(32); tables[i] == 4 || tables[i] == 14; { // which do not exist
			tables[i] = v.IntN(32)
		}
		rest.put(tables[i], 5)
	}
	if block == normalBlock {
		first := v.field(&rest, 14, 4) + 1
		ends[0], ends[1] = e.long[first], e.long[first+v.field(&rest, 8, 3)+1]
	} else {
		v.field(&rest, 512, 9)
	}
	if block == shortBlock {
		ends[0] = 3 * e.short[3]
	}
	if h.version() == mpeg1 {
		v.field(&rest, 2, 1)
	}
	v.field(&rest, 2, 1)
	quadBook := 32 + v.field(&rest, 2, 1)

	room := min((h.Size()-40)*8/h.granules()/h.Channels(), 1<<12) - 60
	full := func() bool { return len(*main)-began > room }
	line, largest, last := 0, 1, granuleSize
	if ch == 1 || v.IntN(4) == 0 {
		last = v.IntN(granuleSize)
	}
	if h.Rate() == 24000 { // below the edge that ffmpeg has elsewhere
		last = min(last, 324)
	}
	for paired := v.IntN(last + 1); line+2 <= paired && !full(); line += 2 {
		largest = max(largest, v.pair(main, tables[slices.IndexFunc(ends, func(end int) bool { return line < end })]))
	}
	pairs := line / 2
	for ; line+4 <= last && !full(); line += 4 {
		for symbol := v.word(main, quadBook); symbol != 0; symbol &= symbol - 1 {
			v.field(main, 2, 1)
		}
	}
	side.put(len(*main)-began, 12)
	side.put(pairs, 9)
	side.put(196-int(16.0/3*math.Log2(float64(largest))), 8) // which keeps every line under a tenth
	*side = append(*side, rest...)
}

func (v *inventor) pair(main *bitString, table int) (largest int) {
	if table == 0 {
		return 0
	}
	book, extraBits := pairTable(table)
	symbol := v.word(main, book)
	for _, m := range []int{symbol >> 4, symbol & 15} {
		if m == escape {
			m += v.field(main, 1<<extraBits, extraBits)
		}
		if m > 0 {
			v.field(main, 2, 1)
		}
		largest = max(largest, m)
	}
	return largest
}

func (v *inventor) scaleFactors(side, main *bitString, form shape, intensity bool, reuse int) {
	if v.header.version() == mpeg1 {
		compress := v.field(side, 16, 4)
		widths := []string{"0000311122233344", "0123012312312323"}
		for group, count := range [][]int{{6, 5, 5, 5}, {18, 0, 18}, {17, 0, 18}}[form] {
			for width := int(widths[group/2][compress] - '0'); count > 0 && reuse&(8>>group) == 0; count-- {
				v.field(main, 1<<width, width)
			}
		}
		return
	}
	scheme, widths := lowRateWidths(v.field(side, 512, 9), intensity)
	for group, count := range lowRateGroups[scheme][form] {
		limit := 1 << widths[group]
		if intensity { // ffmpeg takes positions from 16 up for none, and the standard the highest
			limit = min(max(1, limit-1), 16)
		}
		for range count {
			v.field(main, limit, widths[group])
		}
	}
}

func streamHeader(version, rate, mode int) Header {
	const highestBitRate = 14
	return Header(0xffe2<<16 | version<<19 | highestBitRate<<12 | rate<<10 | mode<<6)
}

func byFFmpeg(t *testing.T, stream []byte) []float64 {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	// Its vector code is several times less exact than its plain code.
	cmd := exec.Command("ffmpeg", "-v", "quiet", "-cpuflags", "0", "-f", "mp3", "-i", "-", "-f", "f64le", "-")
	cmd.Stdin = bytes.NewReader(stream)
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	values := make([]float64, len(out)/8)
	if _, err := binary.Decode(out, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return values
}

func TestEveryToolAndCodeWordSoundsAsInFFmpeg(t *testing.T) {
	words := map[[2]int]bool{}
	for i := range 18 {
		h := streamHeader([]int{mpeg1, mpeg2, mpeg25}[i/6], i/2%3, []int{jointStereo, mono}[i%2])
		v := inventor{Rand: rand.New(rand.NewPCG(1, uint64(i))), words: words}
		var d Decoder
		var stream []byte
		var got []float64
		samples := make([]float64, h.Samples()*h.Channels())
		for n := range 240 {
			frame := v.frame(h)
			if !d.Decode(samples, h.Channels(), frame) {
				t.Fatalf("%x: frame %d was refused", h, n)
			}
			stream, got = append(stream, frame...), append(got, samples...)
		}
		name, want := fmt.Sprintf("%d Hz, %d channels", h.Rate(), h.Channels()), byFFmpeg(t, stream)
		if len(got) != len(want) || slices.Max(want) < 0.1 {
			t.Fatalf("%s: %d values, want %d that reach %g", name, len(got), len(want), slices.Max(want))
		}
		for k := range got {
			if !(math.Abs(got[k]-want[k]) < 3e-6) {
				t.Errorf("%s: value %d of frame %d is %g, want %g", name, k%len(samples), k/len(samples), got[k], want[k])
				break
			}
		}
	}
	if all := len(slices.Concat(codeBooks[:]...)); len(words) != all {
		t.Errorf("%d of the %d code words were tried", len(words), all)
	}
}

// withstands decodes any bytes as frames with the fields of header. A panic fails the test.
func withstands(t *testing.T, header uint32, content []byte) {
	head := binary.BigEndian.AppendUint32(nil, header&^(3<<17)|0xffe2<<16)
	h, ok := HeaderOf(head)
	if !ok {
		return
	}
	var d Decoder
	channels := 1 + int(header&1)
	samples := make([]float64, h.Samples()*channels)
	for body := range slices.Chunk(content, h.Size()-4) {
		d.Decode(samples, channels, slices.Concat(head, body))
		if i := slices.IndexFunc(samples, func(v float64) bool { return math.IsNaN(v - v) }); i >= 0 {
			t.Fatalf("%x: value %d is %g", h, i, samples[i])
		}
	}
}

func TestFramesWithFlippedBitsGiveFiniteSamples(t *testing.T) {
	v := inventor{Rand: rand.New(rand.NewPCG(2, 2)), words: map[[2]int]bool{}}
	for range 5000 {
		frame := v.frame(streamHeader([]int{mpeg1, mpeg2, mpeg25}[v.IntN(3)], v.IntN(3), v.IntN(4)))
		for range 1 + v.IntN(8) {
			frame[4+v.IntN(40)] ^= 1 << v.IntN(8)
		}
		withstands(t, uint32(v.header)|v.Uint32N(2), slices.Repeat(frame[4:], 2))
	}
}

func FuzzDecode(f *testing.F) {
	v := inventor{Rand: rand.New(rand.NewPCG(3, 3)), words: map[[2]int]bool{}}
	for i := range 18 {
		frame := v.frame(streamHeader([]int{mpeg1, mpeg2, mpeg25}[i/6], i%3, jointStereo))
		f.Add(uint32(v.header), frame[4:])
	}
	f.Fuzz(withstands)
}

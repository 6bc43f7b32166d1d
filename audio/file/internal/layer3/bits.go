package layer3

import "encoding/binary"

// readerSize is a power of two over the reservoir and the longest frame, 1441 bytes.
const readerSize = 2048

// bitReader reads bits, the highest first. Its position wraps around, so damaged data
// cannot lead out of it; whoever reads checks afterwards how far that went.
type bitReader struct {
	bytes    [readerSize + 8]byte
	position int // in bits
}

// at has the 57 or more bits from a position on at its top.
func (r *bitReader) at(position int) uint64 {
	i := position >> 3 & (readerSize - 1)
	return binary.BigEndian.Uint64(r.bytes[i:i+8]) << (position & 7)
}

func (r *bitReader) read(bits int) int {
	value := r.at(r.position) >> (64 - bits)
	r.position += bits
	return int(value)
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }

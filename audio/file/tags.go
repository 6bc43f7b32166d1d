package file

import "encoding/binary"

const id3v1Size = 128

// skipTag moves past the ID3, APE or Lyrics3 tag at the input's position, if there is one.
func skipTag(in *input) bool {
	var size int64
	switch head := in.peek(3); {
	case hasAt(head, 0, "ID3"):
		if head = in.peek(10); len(head) < 10 || (head[6]|head[7]|head[8]|head[9])&0x80 != 0 {
			return false
		}
		const hasFooter = 0x10
		size = 10 + int64(head[6])<<21 + int64(head[7])<<14 + int64(head[8])<<7 + int64(head[9])
		if head[5]&hasFooter != 0 {
			size += 10
		}
	case hasAt(head, 0, "TAG"):
		size = id3v1Size
	case hasAt(head, 0, "APE") && hasAt(in.peek(32), 0, "APETAGEX") && len(in.peek(32)) == 32:
		size = 32 + int64(binary.LittleEndian.Uint32(in.peek(32)[12:]))
	case hasAt(head, 0, "LYR") && hasAt(in.peek(11), 0, "LYRICSBEGIN"):
		size = int64(len(in.peek(lookAhead))) // only ID3v1 can follow it
	default:
		return false
	}
	return in.moveTo(in.position+size) == nil
}

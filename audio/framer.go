package audio

// Frame is a stretch of one channel to be measured.
type Frame struct {
	Start   int64 // the position of Samples[0]
	Samples []float64
	Flags   Flags // of Samples

	// Past ends where Samples does, and reaches as far back as was asked for, but
	// never across a gap.
	Past []float64
}

// Batch is consecutive frames that own their samples, so that another goroutine can
// measure them while reading goes on. Its zero value is ready for use.
type Batch struct {
	Frames  []Frame
	samples []float64
}

// Framer cuts a tape into frames, the first at the tape's start.
type Framer struct {
	tape               *Tape
	size, hop, history int
	next               int64 // the start of the next frame
}

// End is the position after the frame's last sample.
func (f Frame) End() int64 { return f.Start + int64(len(f.Samples)) }

// maxBatch is the most frames in a batch.
const maxBatch = 256

// NewFramer cuts frames of size samples, hop apart, each with history samples of Past.
// A hop under 1 is a quarter of the size.
func NewFramer(tape *Tape, size, hop, history int) *Framer {
	if hop < 1 {
		hop = max(1, size/4)
	}
	return &Framer{tape: tape, size: size, hop: hop, history: history, next: tape.Start()}
}

// Next fills b with the frames that are ready. It waits for the first but no others,
// so frames of a live source come singly and at once. After the last whole frame it
// returns io.EOF, having read the source to its end.
func (f *Framer) Next(b *Batch) error {
	t, size := f.tape, int64(f.size)
	b.Frames = b.Frames[:0]
	first := f.next - int64(max(0, f.history-f.size))
	for t.End() < f.next+size {
		t.Forget(first)
		if _, err := t.Fill(readBlock); err != nil && t.End() < f.next+size {
			return err
		}
	}
	count := min((t.End()-size-f.next)/int64(f.hop)+1, maxBatch)
	first = max(first, t.Start())
	last := f.next + (count-1)*int64(f.hop) + size
	b.samples = append(b.samples[:0], t.Frame(first, int(last-first), 0).Samples...)
	for range count {
		frame := t.Frame(f.next, f.size, f.history)
		end := int(f.next + size - first)
		frame.Samples, frame.Past = b.samples[end-f.size:end], b.samples[end-len(frame.Past):end]
		b.Frames = append(b.Frames, frame)
		f.next += int64(f.hop)
	}
	return nil
}

package audio

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// Tape is a sliding stretch of one channel of a source. It grows by [Tape.Fill] and
// shrinks by [Tape.Forget], and remembers where its samples are clipped or broken.
type Tape struct {
	// Warn, if set, receives the source's warnings.
	Warn func(Warning)

	src     Source
	info    Info
	channel Channel
	chooser *chooser  // nil once the channel is settled
	watch   *watch    // nil unless Auto has settled, and has not warned since
	pending []float64 // interleaved samples that are not on the tape yet

	store   []float64
	head    int   // the index in store of the first sample kept
	start   int64 // that sample's position
	limit   int64 // the position at which the tape ends, if the source has not
	marks   marks
	squares float64 // the sum of squares of every sample taken since the last move
	taken   int64

	listener func(samples []float64, broken bool)
}

// readBlock is the most values, over all channels, that one read asks for.
const readBlock = 1 << 16

// NewTape returns an empty tape at the source's first sample.
func NewTape(src Source, channel Channel) (*Tape, error) {
	t := &Tape{src: src, info: src.Info(), limit: math.MaxInt64}
	if err := t.SetChannel(channel); err != nil {
		return nil, err
	}
	return t, nil
}

// SetChannel changes the channel from the next sample on.
func (t *Tape) SetChannel(channel Channel) error {
	if channel < Mix || int(channel) > t.info.Channels {
		return fmt.Errorf("has no channel %d, only %d", channel, t.info.Channels)
	}
	t.channel, t.chooser, t.watch = channel, nil, nil
	if channel == Auto {
		t.channel = max(1, t.info.Main)
		if t.info.Channels > 1 && t.info.Signals == nil { // a capture's units cannot be compared
			t.chooser = newChooser(t.info.Channels)
		}
	}
	if t.taken > 0 {
		t.marks.add(mark{t.End(), t.End(), Gap})
	}
	return nil
}

// Channel is the channel in use. It is never Auto, but until settled it may change.
func (t *Tape) Channel() (channel Channel, settled bool) { return t.channel, t.chooser == nil }

// Start is the position of the first sample kept.
func (t *Tape) Start() int64 { return t.start }

// End is the position after the last sample.
func (t *Tape) End() int64 { return t.start + int64(len(t.store)-t.head) }

// Totals is the number and the mean square of the samples taken since the last move.
func (t *Tape) Totals() (samples int64, meanSquare float64) {
	return t.taken, t.squares / float64(max(t.taken, 1))
}

// StopAt makes the tape end at a position, though the source may go on.
func (t *Tape) StopAt(sample int64) { t.limit = sample }

// MoveTo empties the tape and goes on from a position. A source that cannot seek can
// only move forward, by being read.
func (t *Tape) MoveTo(sample int64) error {
	seeker, seeks := t.src.(Seeker)
	position := t.End() + int64(len(t.pending)/t.info.Channels)
	if !seeks && sample < position {
		return errors.New("cannot go back in a stream")
	}
	t.pending, t.marks = t.pending[:0], t.marks[:0]
	t.store, t.head, t.start, t.squares, t.taken = t.store[:0], 0, sample, 0, 0
	if seeks {
		return seeker.SeekTo(sample)
	}
	skipped := make([]float64, max(readBlock, t.info.Channels))
	for position < sample {
		n, err := t.read(skipped[:min(int64(len(skipped)/t.info.Channels), sample-position)*int64(t.info.Channels)], position)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		position += int64(n)
	}
	return nil
}

// read is the source's Read, with its warnings noted as being at position.
func (t *Tape) read(dst []float64, position int64) (int, error) {
	for {
		n, err := t.src.Read(dst)
		warning, ok := errors.AsType[*Warning](err)
		if !ok {
			return n, err
		}
		if warning.Gap {
			t.marks.add(mark{position, position + warning.Filled, Gap})
		}
		if warning.Clipped > 0 {
			t.marks.add(mark{position, position + warning.Clipped, Clipped})
		}
		if t.Warn != nil && (warning.Gap || warning.Text != "") {
			t.Warn(*warning)
		}
	}
}

// Fill reads the source once, for at most want samples, and returns how many it read.
// While the channel is being chosen they reach the tape a block at a time. At the
// end it returns io.EOF.
func (t *Tape) Fill(want int) (int, error) {
	if want <= 0 {
		return 0, nil
	}
	channels := t.info.Channels
	held := len(t.pending) / channels
	want = int(min(int64(want), int64(max(1, readBlock/channels)), t.limit-t.End()-int64(held)))
	if want <= 0 {
		t.take(true)
		return 0, io.EOF
	}
	if channels == 1 { // straight onto the tape
		t.makeRoom(want)
		fresh := len(t.store)
		n, err := t.read(t.store[fresh:fresh+want], t.End())
		t.store = t.store[:fresh+n]
		t.inspect(fresh)
		return n, err
	}
	t.pending = slices.Grow(t.pending, want*channels)
	n, err := t.read(t.pending[held*channels:(held+want)*channels], t.End()+int64(held))
	t.pending = t.pending[:(held+n)*channels]
	t.take(err != nil)
	return n, err
}

// FillTo reads until the tape reaches a position, or returns why it could not.
func (t *Tape) FillTo(sample int64) error {
	for t.End() < sample {
		if _, err := t.Fill(int(min(sample-t.End(), readBlock))); err != nil && t.End() < sample {
			return err
		}
	}
	return nil
}

// take moves pending samples onto the tape: all of them at the end, or once the
// channel is settled, and whole blocks until then.
func (t *Tape) take(all bool) {
	channels, rest := t.info.Channels, t.pending
	for len(rest) > 0 {
		block, chooser := rest, t.chooser
		if chooser != nil {
			size := min(max(int(choiceBlock*t.info.Rate), 16), readBlock) * channels
			if len(rest) < size && !all {
				break
			}
			block = rest[:min(size, len(rest))]
			chooser.listen(block)
			t.channel = chooser.channel
		}
		t.makeRoom(len(block) / channels)
		fresh := len(t.store)
		t.store = t.channel.appendTo(t.store, block, channels)
		t.inspect(fresh)
		if chooser != nil {
			t.squares = chooser.squares[t.channel-1]
			if chooser.decided() {
				t.chooser, t.watch = nil, newWatch(channels)
			}
		} else if t.watch != nil {
			t.warnOfLouder(block)
		}
		rest = rest[len(block):]
	}
	t.pending = t.pending[:copy(t.pending, rest)]
}

func (t *Tape) warnOfLouder(block []float64) {
	louder := t.watch.listen(block, t.channel)
	if louder == t.channel {
		return
	}
	t.watch = nil
	if t.Warn != nil {
		t.Warn(Warning{Text: fmt.Sprintf("channel %d has become far louder than channel %d, which is the one measured; try --channel %[1]d", louder, t.channel)})
	}
}

func (t *Tape) inspect(fresh int) {
	t.squares += t.marks.inspect(t.store[t.head:], fresh-t.head, t.start, t.info.Ceiling)
	t.taken += int64(len(t.store) - fresh)
	t.tell(t.start + int64(fresh-t.head))
}

// Listen gives a listener the samples that are on the tape, and from then on all that reach it,
// each once and in order. A broken stretch comes by itself, and is empty where samples were lost
// uncounted. The listener must keep none of them.
func (t *Tape) Listen(listener func(samples []float64, broken bool)) {
	t.listener = listener
	t.tell(t.start)
}

// tell gives the listener the samples from a position on.
func (t *Tape) tell(from int64) {
	if t.listener == nil {
		return
	}
	kept, end := t.store[t.head:], t.End()
	for _, m := range t.marks {
		if m.flag.Broken() && m.from < end && (m.to > from || m.from == from) {
			first, last := max(from, m.from), min(m.to, end)
			t.listener(kept[from-t.start:first-t.start], false)
			t.listener(kept[first-t.start:last-t.start], true)
			from = last
		}
	}
	t.listener(kept[from-t.start:], false)
}

// makeRoom lets n more samples be appended, reusing forgotten space when at least
// half of the store is that.
func (t *Tape) makeRoom(n int) {
	if len(t.store)+n > cap(t.store) && t.head >= len(t.store)/2 {
		t.store, t.head = t.store[:copy(t.store, t.store[t.head:])], 0
	}
	if len(t.store)+n > cap(t.store) {
		t.store = slices.Grow(t.store, max(n, len(t.store)))
	}
}

// Forget lets go of the samples before a position. The last two always stay, since
// clipping is told from three in a row.
func (t *Tape) Forget(before int64) {
	if n := min(before, t.End()-2) - t.start; n > 0 {
		t.head += int(n)
		t.start += n
		t.marks = slices.DeleteFunc(t.marks, func(m mark) bool { return m.to <= t.start })
	}
}

// Frame is the size samples from position start, with up to history samples of Past.
// They must be on the tape, and are valid until it is next changed.
func (t *Tape) Frame(start int64, size, history int) Frame {
	f := Frame{Start: start}
	end := start + int64(size)
	past := max(t.start, end-int64(history))
	for _, m := range t.marks {
		if m.touches(start, end) {
			f.Flags |= m.flag
		}
		if m.flag.Broken() && m.touches(past, end) {
			past = min(m.to, end)
		}
	}
	kept := t.store[t.head:]
	f.Samples, f.Past = kept[start-t.start:end-t.start], kept[past-t.start:end-t.start]
	return f
}

package audio

import "strconv"

// Channel says which of a source's channels to measure. Channels count from 1.
type Channel int

const (
	// Auto is the channel that is loudest when sound starts, or a capture's [Info.Main].
	Auto Channel = 0
	// Mix is the mean of all channels.
	Mix Channel = -1
)

// String is "auto", "mix" or the channel's number.
func (c Channel) String() string {
	switch c {
	case Auto:
		return "auto"
	case Mix:
		return "mix"
	}
	return strconv.Itoa(int(c))
}

// appendTo appends the channel's samples to dst. It is not for Auto.
func (c Channel) appendTo(dst, interleaved []float64, channels int) []float64 {
	for i := 0; i < len(interleaved); i += channels {
		if c != Mix {
			dst = append(dst, interleaved[i+int(c)-1])
			continue
		}
		sum := 0.0
		for _, s := range interleaved[i : i+channels] {
			sum += s
		}
		dst = append(dst, sum/float64(channels))
	}
	return dst
}

const (
	// choiceBlock is how many seconds Auto listens to at a time. The blocks are fixed
	// so that the choice does not depend on how the samples happened to arrive.
	choiceBlock = 0.05

	// audible is the variance at which sound has started: -60 dBFS.
	audible = 0.5e-6

	// Another channel takes over when its energy is so many times as large. Under
	// audible it must be clearly so, or two noise floors would take turns.
	louder, clearlyLouder = 1.01, 4.0
)

// chooser follows the loudest channel until sound has lasted two blocks, and then
// stays with it.
type chooser struct {
	channel  Channel
	sounding int       // blocks since sound started
	energy   []float64 // by channel, without DC
	squares  []float64 // by channel, with DC
}

func newChooser(channels int) *chooser {
	return &chooser{channel: 1, energy: make([]float64, channels), squares: make([]float64, channels)}
}

func (c *chooser) decided() bool { return c.sounding >= 2 }

func (c *chooser) listen(block []float64) {
	channels := len(c.energy)
	n := float64(len(block) / channels)
	sound := c.sounding > 0
	for ch := range channels {
		sum, squares := 0.0, 0.0
		for i := ch; i < len(block); i += channels {
			if s := block[i]; s >= -hugest && s <= hugest {
				sum, squares = sum+s, squares+s*s
			}
		}
		energy := max(0, squares-sum*sum/n)
		c.energy[ch] += energy
		c.squares[ch] += squares
		sound = sound || energy > audible*n
	}
	margin := clearlyLouder
	if sound {
		c.sounding++
		margin = louder
	}
	for ch, energy := range c.energy {
		if energy > margin*c.energy[c.channel-1] {
			c.channel = Channel(ch + 1)
		}
	}
}

// watch compares the channels after one has been chosen, in case that was only the noisiest.
type watch struct {
	skip          int // values until the next that is looked at
	count         float64
	sums, squares []float64 // by channel
}

func newWatch(channels int) *watch {
	return &watch{sums: make([]float64, channels), squares: make([]float64, channels)}
}

// listen returns the channel that has had far more energy than the chosen one, or else that.
func (w *watch) listen(block []float64, chosen Channel) Channel {
	const (
		every = 37 // samples; a prime, so that few tones look still
		span  = 64 // of those, between judgements
		far   = 20 // in energy: 13 dB
	)
	channels := len(w.sums)
	for ; w.skip < len(block); w.skip += every * channels {
		for ch, s := range block[w.skip:][:channels] {
			if s >= -hugest && s <= hugest {
				w.sums[ch], w.squares[ch] = w.sums[ch]+s, w.squares[ch]+s*s
			}
		}
		w.count++
		if int(w.count)%span != 0 {
			continue
		}
		energy := func(ch int) float64 { return w.squares[ch] - w.sums[ch]*w.sums[ch]/w.count }
		loudest := 0
		for ch := range channels {
			if energy(ch) > energy(loudest) {
				loudest = ch
			}
		}
		if energy(loudest) > far*energy(int(chosen)-1) && energy(loudest) > 1e-12*w.squares[loudest] {
			return Channel(loudest + 1)
		}
	}
	w.skip -= len(block)
	return chosen
}

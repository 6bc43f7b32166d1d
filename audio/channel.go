package audio

import "strconv"

// Channel says which of a source's channels to measure. Channels count from 1.
type Channel int

const (
	// Auto is the channel that is loudest when sound starts.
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

// Package audio is where samples come from and how they are cut into frames.
//
// A [Source] gives interleaved samples with full scale at 1. A [Tape] picks one
// channel of it and keeps the recent past, and a [Framer] cuts that into frames.
// Counts and positions are in samples per channel.
package audio

// Unknown is the [Info.Samples] of a source whose length is not known in advance.
const Unknown = -1

// Info describes a source.
type Info struct {
	Name     string  // a file's path, a device's name, or the like
	Format   string  // "wav", "flac", "device", "signal" and so on
	Rate     float64 // samples per second
	Channels int

	// Samples is the length that the source expects to have, or Unknown. A damaged
	// or compressed file may end elsewhere: only io.EOF is certain.
	Samples int64

	// Ceiling is the largest sample that the source's encoding can hold, at which an
	// overload is cut off. It is 0 where nothing is known to be cut off.
	Ceiling float64

	// Live is true of a source that runs on its own clock and never ends.
	Live bool

	// Generated is true of a source that is computed. It never ends, and has no file
	// that could be opened again.
	Generated bool

	// ClockPPM is the correction that [WithClock] has made to Rate.
	ClockPPM float64

	// Signals describes each channel of a capture. It is nil for sound, whose full scale is 1.
	Signals *[]Column
	Main    Channel // the one of them that Auto is; 0 for the first

	// IQ is true of complex samples. The source gives real ones for them at twice their rate,
	// which are what Rate and Samples count. See [Info.Origin].
	IQ     bool
	Centre float64 // Hz, at the middle of an IQ source's band
}

// Column is one of a capture's signals.
type Column struct {
	Name string // "" if it has none
	Unit string // such as "V"; "" for a full scale of 1
}

// Column describes a channel, which must not be Auto. A mix has the first one's unit.
func (i Info) Column(c Channel) Column {
	switch {
	case i.Signals == nil || int(c) > len(*i.Signals):
		return Column{}
	case c < 1:
		return Column{Unit: (*i.Signals)[0].Unit}
	}
	return (*i.Signals)[c-1]
}

// Origin is the true frequency, in Hz, of what is 0 Hz in the samples. It is 0 but for IQ, whose
// complex z gives the real samples Re(z·e^(jπn/2)), so that its centre lies at a quarter of Rate.
func (i Info) Origin() float64 {
	if !i.IQ {
		return 0
	}
	return i.Centre - i.Rate/4
}

// Source is a stream of samples.
type Source interface {
	Info() Info

	// Read fills the front of dst, which has room for at least one sample of every
	// channel, and returns how many samples per channel it gave. It returns one of:
	//
	//	n > 0, nil       samples; fewer than fit is no sign of the end
	//	0, nil           none yet; only from a source that says it does not wait
	//	0, *Warning      something to tell the user; reading can go on
	//	0, io.EOF        the end
	//	0, another error the source has failed
	Read(dst []float64) (n int, err error)

	Close() error
}

// Seeker is a source that can move. After SeekTo, Read gives what it would have given
// on reading up to that sample, also when the end was reached before. Seeking past
// the end is no error: Read then returns io.EOF.
type Seeker interface {
	SeekTo(sample int64) error
}

// Rester is a live source that can let go of its device. Rest does so until the next
// Read, which gives a gap [Warning] without a text. It is called as Read is: not during one.
type Rester interface {
	Rest()
}

// Warning is a fault that a source carries on after.
type Warning struct {
	Text string // empty where there is nothing to tell but a Gap or Clipped

	// Harmless is true of one that only says how the source was understood.
	Harmless bool

	// Gap is true when samples were lost here. Where the source knows how many, it
	// gives Filled samples of silence in their place, so that later times stay right.
	Gap    bool
	Filled int64

	// Clipped is how many of the next samples come from an overload that they do not show
	// themselves, as those made from I/Q do not.
	Clipped int64
}

func (w *Warning) Error() string { return w.Text }

// Sink plays one channel of sound.
type Sink interface {
	// Rate is in samples per second.
	Rate() float64

	// Write waits until the samples are queued, which paces its caller.
	Write(samples []float64) error

	// Delay is the seconds until the last sample that was written is heard.
	Delay() float64

	// Close plays what is queued, and lets go of the device.
	Close() error
}

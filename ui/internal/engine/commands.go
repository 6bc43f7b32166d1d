package engine

import (
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
)

// Command is something for the engine to do in its own goroutine.
type Command interface{ apply(*Engine) }

// Controls are the user's choices that bear on the engine. As a command they replace the old ones.
type Controls struct {
	Settings dsp.Settings // the Rate is the source's, and a Size of 0 the default
	Channel  audio.Channel
	Paused   bool

	Averaging float64 // seconds; 0 is none
	Hold      bool

	Needs  Needs
	Zoomed Stretch // the part of a file to scan more closely, unless it is zero
	Marked Stretch // the part to sum up and to hear, likewise

	Visiting bool // Marked is one time of a sound that was chosen in the list of them

	Columns int // in the scan of a file, if more are wanted than a terminal has cells
}

// Needs is what a view wants measured beyond the frame's peaks and spectrum.
type Needs struct {
	Pitch   bool // the note that sounds
	CloseUp bool // the selected peak's lines and curve
	Survey  bool // a whole file, or the recent past of another source
	Picture bool // that of a file is only looked at, so its frames suit what is on show
	Tones   bool // the digest of a file or of its marked stretch, or the log of another source
	Mean    bool // the digest of a marked stretch, or of a file that has come to rest
	Wave    bool // the frame's samples, and envelopes
	Method  bool // the estimators' errors under the settings
}

// Stretch is a range of seconds.
type Stretch struct{ From, To float64 }

func (c Controls) apply(e *Engine) {
	if !c.Paused {
		e.goLive()
	}
	if c.Channel != e.controls.Channel && e.live == nil {
		e.meter.traces, e.meter.tuner, e.meter.counter = traces{}, nil, nil
		if err := e.feed.setChannel(c.Channel); err != nil {
			e.tell(e.feed.Info.Name+": "+err.Error(), true)
		}
	}
	if e.feed.relay != nil {
		e.feed.relay.pause(c.Paused)
	}
	e.controls = c
	if c.Paused {
		e.review()
	}
}

// ListenFor says what the player means to tune.
type ListenFor struct{ pitch.Guide }

func (c ListenFor) apply(e *Engine) { e.config.Guide = c.Guide }

// SeekTo centres the frame on a time, or as near as the source allows.
type SeekTo struct{ Seconds float64 }

func (c SeekTo) apply(e *Engine) { e.seek(c.Seconds * e.feed.Info.Rate) }

// SeekBy moves the frame.
type SeekBy struct{ Samples float64 }

func (c SeekBy) apply(e *Engine) { e.seek(math.Round(e.feed.centre + c.Samples)) }

func (e *Engine) seek(centre float64) {
	e.feed.centre, e.feed.sought, e.meter.counter, e.hearing.sought = centre, true, nil, true
}

// SelectTone selects the tone at a frequency in Hz.
type SelectTone struct{ Freq float64 }

func (c SelectTone) apply(e *Engine) { e.meter.selection = selection{freq: c.Freq, chosen: true} }

// StepSelection selects the next peak, for +1, or the one before, going round.
type StepSelection struct{ Direction int }

func (c StepSelection) apply(e *Engine) {
	e.meter.selection.step(e.latest.Peaks(), e.latest.Settings.BinWidth(), e.latest.Time, c.Direction)
}

// PlayFile switches to a file, if it opens.
type PlayFile struct{ Path string }

func (c PlayFile) apply(e *Engine) { e.switchTo = &sourceRequest{c.Path, e.config.OpenFile} }

// PlayDevice switches to a device, if it opens.
type PlayDevice struct{ Name string }

func (c PlayDevice) apply(e *Engine) { e.switchTo = &sourceRequest{c.Name, e.config.OpenDevice} }

// news comes from one of the engine's own goroutines.
type news func(*Engine)

func (n news) apply(e *Engine) { n(e) }

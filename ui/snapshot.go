package ui

import (
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
)

// controls are the user's choices that bear on the worker. The model owns them, and
// sends a copy whenever they change.
type controls struct {
	settings dsp.Settings // as in Config
	channel  audio.Channel
	paused   bool

	averaging float64 // seconds; 0 is none
	hold      bool

	view   View
	zoomed stretch // the part of a file to scan more closely, unless it is zero
}

// state is what the source is doing.
type state int

const (
	filling  state = iota // waiting for a frame's worth of samples
	running               // or paused: the controls tell
	ended                 // at the end of a file or a pipe
	tooShort              // ended, with less than a frame
	lost                  // a device that is being looked for again
	failed                // a source that cannot be read
)

// snapshot is everything that the worker knows at one moment. Nothing in it, or that
// it points to, changes after it is sent.
type snapshot struct {
	source  int // counts the sources that the worker has had
	info    audio.Info
	banner  string
	channel audio.Channel // the one in use, never Auto
	state   state
	trouble error   // why the state is lost or failed
	filled  float64 // the share of a frame that has arrived
	notice  notice  // the worker's latest

	settings    dsp.Settings // with the Rate and Size in use
	hop         int
	seekable    bool
	file        bool    // it is scanned, where other sources are followed as they go
	time        float64 // of the frame's centre, in seconds
	first, last float64 // the seconds at which the source begins and ends; last may be +Inf
	level       float64 // dBFS, of the latest samples

	// whole is a file, or the recent past of another source; part is the zoomed part of
	// a file. Each is nil until there is any.
	whole, part *survey.Survey

	*measurement // nil without a frame
}

// measurement is what one frame gave.
type measurement struct {
	start   int64 // the frame's first sample
	flags   audio.Flags
	reading dsp.Reading
	power   []float64 // squared amplitudes, averaged if the controls say so
	held    []float64 // their peak hold, or nil
	floor   float64   // dBFS; the median of power

	tuned bool // the pitch was looked for
	pitch pitch.Reading

	selected int         // an index of reading.Peaks, or -1 when there are none
	detail   *dsp.Detail // of the selected peak; nil outside the Spectrum view
	lobe     measure.Lobe
	truth    float64 // the selected tone's true frequency, or 0 if that is not known
}

// peak is the selected peak, if there is one.
func (s *snapshot) peak() (dsp.Peak, bool) {
	if s.measurement == nil || s.selected < 0 {
		return dsp.Peak{}, false
	}
	return s.reading.Peaks[s.selected], true
}

func (s *snapshot) peaks() []dsp.Peak {
	if s.measurement == nil {
		return nil
	}
	return s.reading.Peaks
}

// hasTimeline reports whether the source is a recording that can be moved about in.
func (s *snapshot) hasTimeline() bool { return s.seekable && !math.IsInf(s.last, 1) }

// complete reports whether waiting would add nothing to the picture.
func (s *snapshot) complete(c controls) bool {
	return s.state != filling && (!c.view.spec().overall || !s.file || s.whole != nil && s.whole.Done == 1)
}

// spacing is the Hz between the lines of power.
func (s *snapshot) spacing() float64 { return s.settings.BinWidth() / float64(s.settings.Pad) }

// notice is a passing message for the user.
type notice struct {
	serial int
	text   string
	bad    bool
}

package engine

import (
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// State is what the source is doing.
type State int

// The states.
const (
	Filling  State = iota // waiting for a frame's worth of samples
	Running               // or paused: the controls tell
	Ended                 // at the end of a file or a pipe
	TooShort              // ended, with less than a frame
	Lost                  // a device that is being looked for again
	Failed                // a source that cannot be read
)

// Snapshot is everything that the engine knows at one moment. Nothing in it, or that
// it points to, changes after it is sent.
type Snapshot struct {
	Source  int // counts the sources that the engine has had
	Info    audio.Info
	Banner  string
	Channel audio.Channel // the one in use, never Auto
	Scale   units.Scale   // of that channel
	State   State
	Trouble error   // why the state is Lost or Failed
	Filled  float64 // the share of a frame that has arrived
	Notice  Notice  // the engine's latest

	Settings    dsp.Settings // with the Rate and Size in use
	Surveyed    dsp.Settings // those of the frames of Whole and Part
	Hop         int
	Seekable    bool
	File        bool    // it is scanned, where other sources are followed as they go
	Past        bool    // what is shown as a file is the kept past of a device or a pipe
	Frozen      bool    // which is paused, and can go on
	Rests       bool    // a file has played to its end, and is shown whole
	Sought      bool    // the frame has been moved since the source was opened
	Outlined    bool    // the Outline is as far as it will get
	Hearing     bool    // the sound is on
	Sounding    float64 // Hz, of the note that is being sounded for the player, or 0
	Time        float64 // of the frame's centre, in seconds
	First, Last float64 // the seconds at which the source begins and ends; Last may be +Inf
	Kept        float64 // the seconds from which its sound can still be had
	Level       float64 // dBFS, of the latest samples; in a capture, of the frame without its offset

	// Whole is a file, or the recent past of another source; Part is the zoomed part of
	// a file. Each is nil until there is any.
	Whole, Part *survey.Survey

	// Outline and Closer are their envelopes, likewise. Every file has an Outline.
	Outline, Closer *survey.Envelope

	Digest  *Digest // nil unless the view needs one now
	Working bool    // some of these that the view needs are under way

	Method *Method // nil unless the view needs it, and until the first is ready

	measurement *Measurement // nil without a frame
}

// Measurement is what one frame gave.
type Measurement struct {
	measure.Frame
	HasPitch bool // the pitch was looked for

	Samples []float64 // if the view needs them
	Power   []float64 // squared amplitudes, averaged if the controls say so
	Held    []float64 // their peak hold, or nil
	Floor   float64   // dBFS; the median of Power

	Selected int      // an index of the peaks, or -1 when there are none or something else is louder
	Rough    *Rough   // what is, or nil
	closeUp  *CloseUp // nil unless the view needs one

	count   track.Count // of the selected tone
	counted bool        // it has held long enough for that
}

// CloseUp is the selected peak's lines and curve.
type CloseUp struct {
	dsp.Detail
	Lobe  measure.Lobe
	Truth float64 // the tone's true frequency in Hz, or 0 if that is not known
}

// Notice is a passing message for the user.
type Notice struct {
	Serial int
	Text   string
	Bad    bool
}

// Measured reports whether there is a frame.
func (s *Snapshot) Measured() bool { return s.measurement != nil }

// Measurement is the frame's. Without a frame it has no flags, peaks, spectrum or note.
func (s *Snapshot) Measurement() Measurement {
	if s.measurement == nil {
		return Measurement{Selected: -1}
	}
	return *s.measurement
}

// Peaks is the frame's, if any.
func (s *Snapshot) Peaks() []dsp.Peak { return s.Measurement().Reading.Peaks }

// Peak is the selected peak, if there is one.
func (s *Snapshot) Peak() (dsp.Peak, bool) {
	if m := s.measurement; m != nil && m.Selected >= 0 {
		return m.Reading.Peaks[m.Selected], true
	}
	return dsp.Peak{}, false
}

// Count is the selected tone over the time that it has held, if that is long enough.
func (s *Snapshot) Count() (track.Count, bool) {
	m := s.Measurement()
	return m.count, m.counted
}

// CloseUp is the selected peak's, if there is one and the view needs it.
func (s *Snapshot) CloseUp() (CloseUp, bool) {
	if m := s.measurement; m != nil && m.closeUp != nil {
		return *m.closeUp, true
	}
	return CloseUp{}, false
}

// AtEnd reports whether the frame is the last.
func (s *Snapshot) AtEnd() bool { return s.Time+(float64(s.Settings.Size)/2+0.5)/s.Info.Rate >= s.Last }

// HasTimeline reports whether the source is a recording that can be moved about in.
func (s *Snapshot) HasTimeline() bool { return s.Seekable && !math.IsInf(s.Last, 1) }

// Complete reports whether waiting would add nothing.
func (s *Snapshot) Complete() bool { return s.State != Filling && !s.Working }

// Spacing is the Hz between the lines of a measurement's Power.
func (s *Snapshot) Spacing() float64 { return s.Settings.BinWidth() / float64(s.Settings.Pad) }

// FinestSurvey is the most detailed survey that is complete, or else the one under way, or nil.
func (s *Snapshot) FinestSurvey() *survey.Survey {
	if s.Part != nil && s.Part.Done == 1 {
		return s.Part
	}
	return s.Whole
}

package engine

import (
	"math"

	"finetone/dsp"
)

// lookBack is how many samples a measurement uses.
func (e *Engine) lookBack() int {
	s := e.feed.Settings
	if e.controls.Needs.Pitch {
		return max(s.Size, e.meter.tunerFor(s.Rate, e.config.Guide).History())
	}
	return s.Size
}

// frameEnd settles the frame's size, and returns the position after its last sample.
func (e *Engine) frameEnd() int64 {
	f := e.feed
	f.configure(e.controls.Settings)
	end := f.end(e.lookBack())
	if f.configure(e.controls.Settings) { // the source turned out short
		end = f.end(e.lookBack())
	}
	return end
}

// observe returns nil if the latest snapshot still holds.
func (e *Engine) observe() *Snapshot {
	f, end := e.feed, e.frameEnd()
	size, available := int64(f.Settings.Size), f.available(end)
	e.config.OnLoad(!f.isFile() && f.Settings.Size*f.Settings.Pad <= lightSize)
	s := &Snapshot{
		Source: e.sources, Info: f.Info, Banner: e.input.Banner, Trouble: f.err,
		Settings: f.Settings, Hop: f.Hop(), Seekable: f.relay == nil, File: f.isFile(),
		Time: max(f.Seconds(f.From), f.Centre(end-size)), First: f.Seconds(f.From), Last: f.Seconds(f.To),
		Filled: min(1, float64(available)/float64(size)), Level: math.Inf(-1),
	}
	s.Channel, _ = f.Tape.Channel()
	s.State = f.state(end, s.Filled == 1)
	if old := e.latest; !e.changed && old.State == s.State && old.Time == s.Time && old.Filled == s.Filled {
		return nil
	}
	if recent := min(available, int64(f.Info.Rate/10)+1, 1<<15); f.err == nil && recent > 0 {
		s.Level = levelOf(f.Tape.Frame(end-recent, int(recent), 0).Samples)
	}
	if s.State == Running || s.State == Ended {
		var err error
		frame := f.Tape.Frame(end-size, int(size), int(min(available, int64(e.lookBack()))))
		s.measurement, err = e.meter.measure(f.Input, e.controls, frame, e.input.Truth)
		if err != nil {
			s.State, s.Trouble = Failed, err
		}
	}
	e.keepScans()
	s.Whole, s.Part = e.whole.survey, e.part.survey
	if !s.File && e.controls.Needs.Survey {
		s.Whole = e.meter.recent.Survey()
	}
	s.Notice = e.notice
	return s
}

func levelOf(samples []float64) float64 {
	sum := 0.0
	for _, s := range samples {
		sum += s * s
	}
	return dsp.DBFS(sum / float64(len(samples)))
}

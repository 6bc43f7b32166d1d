package engine

import (
	"math"

	"finetone/dsp"
)

// lookBack is how many samples a measurement uses.
func (e *Engine) lookBack() int {
	s := e.feed.Settings
	if e.controls.Needs.Pitch && !e.feed.Scale().Toneless {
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

const (
	// shortestAtRest is how many frames a file must be for all of it to say more than its last. A
	// capture rests however short, since a few cycles are measured better whole than as a frame.
	shortestAtRest = 2

	// liveRanges is how finely the kept past is outlined, which is done anew for every frame.
	liveRanges = 512
)

// observe returns nil if the latest snapshot still holds.
func (e *Engine) observe() *Snapshot {
	f, end := e.feed, e.frameEnd()
	size, available := int64(f.Settings.Size), f.available(end)
	e.config.OnLoad(!f.isFile() && !f.Info.IQ && !e.controls.Needs.Tones && e.log.log == nil && e.hearing.player == nil && f.Settings.Size*f.Settings.Pad <= lightSize)
	s := &Snapshot{
		Source: e.sources, Info: e.source().Info, Banner: e.input.Banner, Trouble: f.err,
		Settings: f.Settings, Hop: f.Hop(), Seekable: f.relay == nil, File: f.isFile(),
		Past: e.live != nil, Frozen: e.isFrozen(), Hearing: e.hearing.player != nil, Sounding: e.hearing.cued.note,
		Time: max(f.Seconds(f.From), f.Centre(end-size)), First: f.Seconds(f.From), Last: f.Seconds(f.To),
		Filled: min(1, float64(available)/float64(size)), Level: math.Inf(-1),
	}
	s.Sought = f.sought
	s.Channel, _ = e.source().Tape.Channel()
	s.Scale, s.Surveyed = e.source().Scale(), f.SurveySettings()
	s.State = f.state(end, s.Filled == 1)
	if s.State == Ended && (e.isFrozen() || e.isLooping()) {
		s.State = Running
	}
	s.Rests = s.State == Ended && s.File && !e.controls.Paused && (f.To-f.From > shortestAtRest*size || s.Scale.Floating)
	if old := e.latest; !e.changed && old.State == s.State && old.Time == s.Time && old.Filled == s.Filled {
		return nil
	}
	if recent := min(available, int64(f.Info.Rate/10)+1, 1<<15); f.err == nil && recent > 0 {
		s.Level = levelOf(f.Tape.Frame(end-recent, int(recent), 0).Samples)
	}
	if recent := min(available, size); s.Scale.Floating && f.err == nil && recent > 0 {
		s.Level = swingOf(f.Tape.Frame(end-recent, int(recent), 0).Samples)
	}
	if s.State == Running || s.State == Ended {
		var err error
		frame := f.Tape.Frame(end-size, int(size), int(min(available, int64(e.lookBack()))))
		s.measurement, err = e.meter.measure(f, e.controls, frame, e.input.Truth, e.hearing.cued.note)
		if err != nil {
			s.State, s.Trouble = Failed, err
		}
	}
	e.keepPast(end)
	e.keepScans(s)
	if !s.File && e.controls.Needs.Survey {
		s.Whole = e.meter.recent.Survey()
	}
	if zoom := e.controls.Zoomed; !s.File && e.controls.Needs.Wave {
		s.Outline = e.past.Envelope(f.SampleAt(zoom.To-zoom.From), liveRanges, f.Info.Rate)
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

// swingOf is the level of some samples about their mean.
func swingOf(samples []float64) float64 {
	sum, squares, n := 0.0, 0.0, float64(len(samples))
	for _, s := range samples {
		s -= samples[0] // or a large offset would round the swing away
		sum, squares = sum+s, squares+s*s
	}
	return dsp.DBFS(max(squares-sum*sum/n, 0) / n)
}

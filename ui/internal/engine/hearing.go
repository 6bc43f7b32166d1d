package engine

import (
	"finetone/audio"
	"finetone/ui/internal/player"
)

// This file keeps the sound in step with the screen. While a recording is heard, the output's clock moves the frame.

// hearing is the state of the sound.
type hearing struct {
	player *player.Player // nil while it is off
	cued   cued
	sought bool    // the frame has been moved since the cue
	note   float64 // Hz, for a tuner to sound
}

// cued is what the player was last told. The zero value is silence.
type cued struct {
	recording int
	channel   audio.Channel
	loop      Stretch
	note      float64
}

// ToggleHearing switches the sound on or off.
type ToggleHearing struct{}

func (ToggleHearing) apply(e *Engine) {
	switch {
	case e.hearing.player != nil:
		e.stopHearing()
	case e.feed.Info.IQ:
		e.tell("I/Q is not sound, and finetone does not demodulate it", false)
	case e.feed.relay != nil && !e.controls.Needs.Pitch:
		e.tell("live input can be heard once it is paused; in the Tuner, h sounds the target", false)
	default:
		e.startHearing()
		if f := e.feed; f.isFile() && e.latest != nil && e.frameEnd() >= f.To { // there would be nothing to hear
			SeekTo{f.Seconds(f.From)}.apply(e)
		}
	}
}

// OfferNote is the note, in Hz, that a live input's sound is in a view that needs the pitch.
type OfferNote struct{ Freq float64 }

func (c OfferNote) apply(e *Engine) { e.hearing.note = c.Freq }

func (e *Engine) startHearing() {
	open, rate := e.config.OpenOutput, e.feed.Info.Rate
	if open == nil {
		e.tell("nothing can be heard: this program has no output", true)
		return
	}
	var p *player.Player
	p = player.Start(func() (audio.Sink, error) { return open(rate) }, func(err error) {
		e.Send(news(func(e *Engine) {
			if e.hearing.player == p {
				e.stopHearing()
				e.tell("nothing can be heard: "+err.Error(), true)
			}
		}))
	})
	e.hearing.player, e.hearing.cued = p, cued{}
}

func (e *Engine) stopHearing() {
	if h := &e.hearing; h.player != nil {
		done := h.player.Stop()
		e.background(func() { <-done })
		h.player, h.cued = nil, cued{}
	}
}

// isPlaying reports whether the frame is to move on. The kept past does so only while it is heard.
func (e *Engine) isPlaying() bool {
	return !e.controls.Paused || e.isFrozen() && e.hearing.player != nil
}

// keepHearing tells the player what it should be playing now.
func (e *Engine) keepHearing() {
	h, f := &e.hearing, e.feed
	if h.player == nil {
		return
	}
	var want cued
	switch channel, _ := f.Tape.Channel(); {
	case f.relay != nil && !e.controls.Needs.Pitch:
		e.stopHearing()
		return
	case !e.isPlaying():
	case f.relay != nil:
		want.note = h.note
	default:
		want = cued{recording: e.recordings, channel: channel, loop: e.heardStretch()}
	}
	if want != h.cued || h.sought {
		h.cued, h.sought = want, false
		h.player.Play(e.cue(want))
	}
}

// heardStretch is what is marked, or else the part of a file that is on show. The zero value is all.
func (e *Engine) heardStretch() Stretch {
	if c := e.controls; c.Marked == (Stretch{}) && e.feed.isFile() && (c.Needs.Survey || c.Needs.Wave) {
		return c.Zoomed
	}
	return e.controls.Marked
}

func (e *Engine) cue(c cued) player.Cue {
	if c.recording == 0 {
		return player.Cue{Note: c.note}
	}
	f, r := e.feed, e.recording()
	cue := player.Cue{Open: r.open, Channel: c.channel, At: f.centre / f.Info.Rate, From: r.first, To: r.last, Loop: c.loop != Stretch{}}
	if cue.At <= f.Centre(f.From+1) { // the frame can get no nearer to the start
		cue.At = r.first
	}
	if cue.Loop {
		cue.From, cue.To = max(c.loop.From, r.first), min(c.loop.To, r.last)
		cue.Loop = cue.To > cue.From
	}
	if cue.Loop && (cue.At < cue.From || cue.At >= cue.To) {
		cue.At = cue.From
	}
	return cue
}

// followSound moves the frame to what is being heard, and reports whether a recording is.
func (e *Engine) followSound() bool {
	h, f := &e.hearing, e.feed
	if h.cued.recording == 0 {
		return false
	}
	position := h.player.Position()
	f.centre = position * f.Info.Rate
	if e.isFrozen() && h.cued.loop == (Stretch{}) && position >= f.Seconds(f.To) {
		e.stopHearing()
		e.changed = true
	}
	return true
}

// isLooping reports whether the sound goes round a stretch, and so never ends.
func (e *Engine) isLooping() bool { return e.hearing.cued.loop != Stretch{} }

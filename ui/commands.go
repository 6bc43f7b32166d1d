package ui

import (
	"errors"
	"math"
	"path/filepath"
	"time"

	"finetone/audio"
)

// This file is what the worker can be asked to do.

// attach makes src the worker's source, in place of any other.
func (w *worker) attach(src audio.Source) error {
	c, info := w.config, src.Info()
	channel := w.controls.channel
	if int(channel) > info.Channels {
		channel = audio.Auto
	}
	f, err := newFeed(src, channel, c.Start, c.Duration, w.controls.settings.For(info.Rate, math.MaxInt64).Size)
	if err != nil {
		return err
	}
	f.tape.Warn = func(warning audio.Warning) {
		if warning.Text != "" {
			w.tell(info.Name+": "+warning.Text, true)
		}
	}
	if w.feed != nil {
		w.stopOverviews()
		w.feed.close()
	}
	w.feed, w.meter, w.changed = f, meter{analyzer: w.meter.analyzer, rolls: !f.isFile()}, true
	w.meter.selection = selection{freq: c.Reference, chosen: c.Reference > 0, found: true, seen: c.Start}
	w.sources++
	w.setControls(w.controls)
	return nil
}

// replace attaches a source that the user did not start with, so that what was said
// of the first no longer holds.
func (w *worker) replace(src audio.Source) error {
	w.config.Start, w.config.Duration, w.input = 0, 0, Input{}
	if err := w.attach(src); err != nil {
		return errors.Join(err, src.Close())
	}
	return nil
}

// wish is a source that the user has asked for. Of several in a row, only the last is opened.
type wish struct {
	name string
	open func(string) (audio.Source, error)
}

// grant opens the wanted source. If that fails, the old one plays on.
func (w *worker) grant() {
	wish := w.wanted
	w.wanted = nil
	src, err := wish.open(wish.name)
	if err == nil {
		err = w.replace(src)
	}
	if err != nil {
		w.tell(filepath.Base(wish.name)+": "+err.Error(), true)
	}
}

func (w *worker) reconnect() {
	if src, err := w.config.OpenDevice(w.feed.info.Name); err == nil && w.replace(src) == nil {
		w.tell(w.feed.info.Name+" is back", false)
	}
	w.retried = time.Now()
}

func (w *worker) setControls(c controls) {
	if c.channel != w.controls.channel {
		w.meter.traces, w.meter.detector = traces{}, nil
		if err := w.feed.setChannel(c.channel); err != nil {
			w.tell(w.feed.info.Name+": "+err.Error(), true)
		}
	}
	if w.feed.relay != nil {
		w.feed.relay.pause(c.paused)
	}
	w.controls = c
}

// seekTo centres the frame on a time in seconds, or as near as the source allows.
func seekTo(seconds float64) command {
	return func(w *worker) { w.feed.centre = seconds * w.feed.info.Rate }
}

// seekBy moves the frame by so many samples.
func seekBy(samples float64) command {
	return func(w *worker) { w.feed.centre = math.Round(w.feed.centre + samples) }
}

// selectTone selects the tone at a frequency in Hz.
func selectTone(freq float64) command {
	return func(w *worker) { w.meter.selection = selection{freq: freq, chosen: true} }
}

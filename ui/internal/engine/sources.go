package engine

import (
	"errors"
	"path/filepath"
	"time"

	"finetone/audio"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/past"
)

// Open opens the first source.
func (e *Engine) Open() (err error) {
	if e.input, err = e.config.Open(); err != nil {
		return err
	}
	if err := e.attach(e.input.Source); err != nil {
		return errors.Join(err, e.input.Source.Close())
	}
	if e.config.Hear {
		ToggleHearing{}.apply(e)
	}
	close(e.opened)
	return nil
}

// request is what is asked of a source, which may lack the channel that the controls name.
func (e *Engine) request(info audio.Info) measure.Request {
	c := e.config
	r := measure.Request{Channel: e.controls.Channel, Start: c.Start, Duration: c.Duration, Settings: e.controls.Settings, Hop: c.Hop}
	if int(r.Channel) > info.Channels {
		r.Channel = audio.Auto
	}
	return r
}

// attach makes src the engine's source, in place of any other.
func (e *Engine) attach(src audio.Source) error {
	info := src.Info()
	r := e.request(info)
	r.Warn = func(warning audio.Warning) {
		if warning.Text != "" {
			e.tell(filepath.Base(info.Name)+": "+warning.Text, !warning.Harmless)
		}
	}
	f, err := newFeed(src, r)
	if err != nil {
		return err
	}
	if e.feed != nil {
		e.release()
		e.controls.Marked = Stretch{}
	}
	e.feed, e.meter, e.changed = f, meter{analyzer: e.meter.analyzer}, true
	e.meter.selection = selection{freq: e.config.Reference - info.Origin(), chosen: e.config.Reference != 0, found: true, seen: r.Start}
	e.sources++
	e.changeRecording()
	e.controls.apply(e)
	return nil
}

// release lets go of the source, and of all that was kept of it.
func (e *Engine) release() {
	e.scans.stop()
	e.log.stop()
	e.source().close()
	e.live, e.past = nil, past.Past{}
}

// replace attaches a source that the user did not start with, so that what was said
// of the first no longer holds.
func (e *Engine) replace(src audio.Source) error {
	e.config.Start, e.config.Duration, e.input = 0, 0, Input{}
	if err := e.attach(src); err != nil {
		return errors.Join(err, src.Close())
	}
	return nil
}

// sourceRequest is a source that the user has asked for. Of several in a row, only the last is opened.
type sourceRequest struct {
	name string
	open func(string) (audio.Source, error)
}

// switchSource opens the source that was asked for. If that fails, the old one plays on.
func (e *Engine) switchSource() {
	wanted := e.switchTo
	e.switchTo = nil
	src, err := wanted.open(wanted.name)
	if err == nil {
		err = e.replace(src)
	}
	if err != nil {
		e.tell(filepath.Base(wanted.name)+": "+err.Error(), true)
	}
}

func (e *Engine) reconnect() {
	if src, err := e.config.OpenDevice(e.feed.Info.Name); err == nil && e.replace(src) == nil {
		e.tell(e.feed.Info.Name+" is back", false)
	}
	e.retried = time.Now()
}

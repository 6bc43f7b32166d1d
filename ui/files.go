package ui

import (
	"fmt"
	"math"
	"path/filepath"

	"finetone/ui/internal/engine"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/view"
)

// This file is how a file opens, and going from one to the next.

// playlist is the files that the viewer was given.
type playlist struct {
	paths []string
	at    int // the last that was asked for, though it may not have opened

	folder string // to open the picker on, until that is done
	rest   bool   // a file opens paused on its strongest sound

	seeking   bool // that sound is still to be found
	untouched bool // the frame is where it came to rest
}

func (m *model) fileBinding() view.Binding {
	b := view.Program.Key("j J", "next file, the one before", "next file", "j", "J").Steps(m.stepFile)
	b.Leads, b.Applies = true, func() bool { return len(m.files.paths) > 1 }
	return b
}

func (m *model) stepFile(direction int) {
	l := &m.files
	if len(l.paths) < 2 {
		m.ctx.Say("there is no other file; o opens one, and several can be named at the start")
		return
	}
	l.at = (l.at + direction + len(l.paths)) % len(l.paths)
	m.switchSource(engine.PlayFile{Path: l.paths[l.at]})
	m.ctx.Say(fmt.Sprintf("file %d of %d: %s", l.at+1, len(l.paths), filepath.Base(l.paths[l.at])))
}

// followFile brings a new file to rest, once its outline says where it is strongest.
func (m *model) followFile(s *engine.Snapshot, newSource bool) {
	l := &m.files
	if newSource {
		for i, path := range l.paths {
			if path == s.Info.Name && l.paths[l.at] != path {
				l.at = i
			}
		}
		if l.folder != "" {
			m.openPickerOn(l.folder, filepath.Base(s.Info.Name))
			l.folder = ""
		}
		// A file of one frame has come to its end already, and is shown whole.
		l.seeking = l.rest && s.File && !s.Past && !s.Hearing && s.State == engine.Running
		if l.untouched = l.seeking; l.seeking {
			m.setPaused(true)
		}
	}
	if l.seeking && s.Outlined {
		at := s.First
		if s.Outline != nil {
			at = strongest(s.Outline, 1/s.Settings.BinWidth())
		}
		l.seeking = false
		m.ctx.Send(engine.SeekTo{Seconds: at})
	}
}

// takeOver notes that the user has moved the frame, or set it going.
func (l *playlist) takeOver() { l.seeking, l.untouched = false, false }

// strongest is the time at which a Hann window of so many seconds holds most.
func strongest(outline *survey.Envelope, frame float64) (seconds float64) {
	weights, most := make([]float64, int(frame/outline.Step)+1), -1.0
	for i := range weights {
		weights[i] = math.Pow(math.Sin(math.Pi*(float64(i)+0.5)/float64(len(weights))), 2)
	}
	for first := range max(len(outline.Ranges)-len(weights)+1, 1) {
		sum := 0.0
		for i, r := range outline.Ranges[first:min(first+len(weights), len(outline.Ranges))] {
			sum += weights[i] * max(r.High-r.Low, 0)
		}
		if sum > most {
			most, seconds = sum, outline.From+(float64(first)+float64(len(weights))/2)*outline.Step
		}
	}
	return seconds
}

package ui

import (
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/dsp/pitch"
	"finetone/ui/internal/notation"
)

// This file is the tuner's state, and the keys that change the tuning.

// tuner is what the Tuner view remembers from snapshot to snapshot.
type tuner struct {
	last    pitch.Reading // the latest that had a note
	heard   float64       // when that was, in seconds
	history []heardPitch
	drift   float64 // the strobe's position: cents times seconds

	locked bool
	target pitch.Note // while locked
}

type heardPitch struct{ time, freq float64 } // freq is NaN where there was no note

const (
	historySeconds = 10

	// A note that has stopped stays bright, then dim, then faint until so many seconds.
	brightFor, dimFor, faintFor = 0.3, 1.5, 3.0
)

func (t *tuner) follow(s *snapshot, n notation.Notation) {
	step := 0.0
	if count := len(t.history); count > 0 {
		step = s.time - t.history[count-1].time
	}
	// Numbers from before a seek, or from a device that has gone, would mislead.
	if s.measurement == nil || step < 0 || step > faintFor {
		*t, step = tuner{locked: t.locked, target: t.target}, 0
	}
	if s.measurement == nil || !s.tuned {
		return
	}
	freq := math.NaN()
	if s.pitch.Sounds() {
		t.last, t.heard, freq = s.pitch, s.time, s.pitch.Freq
		_, cents := t.aim(n, freq)
		t.drift += step * min(max(cents, -needleCents), needleCents)
	}
	t.history = slices.DeleteFunc(t.history, func(h heardPitch) bool { return h.time < s.time-historySeconds || h.time == s.time })
	t.history = append(t.history, heardPitch{s.time, freq})
}

// aim is the note to tune a frequency to, and how many cents above it that is: the
// locked one, the nearest string, or the nearest note.
func (t *tuner) aim(n notation.Notation, freq float64) (pitch.Note, float64) {
	targets := n.Instrument.Strings
	if t.locked {
		targets = []pitch.Note{t.target}
	} else if targets == nil {
		return n.Nearest(freq)
	}
	i, cents := n.NearestOf(targets, freq)
	return targets[i], cents
}

// note is the reading on show, if any, and the seconds since it was heard.
func (m *model) note() (r *pitch.Reading, age float64) {
	if age = m.now.time - m.tuner.heard; !m.tuner.last.Sounds() || age > faintFor {
		return nil, 0
	}
	return &m.tuner.last, age
}

// retuned confirms a change of tuning in the views that do not show it.
func (m *model) retuned() tea.Cmd {
	if m.view == Tuner {
		return nil
	}
	return m.say(strings.Join(m.notation.Describe(), ", "))
}

func (m *model) stepA4(direction int) tea.Cmd {
	a4 := math.Floor(m.notation.A4) + 1
	if direction < 0 {
		a4 = math.Ceil(m.notation.A4) - 1
	}
	if a4 < notation.MinA4 || a4 > notation.MaxA4 {
		return m.say(fmt.Sprintf("A4 goes from %d to %d Hz", notation.MinA4, notation.MaxA4))
	}
	m.notation.A4 = a4
	return m.retuned()
}

func (m *model) stepTemperament(direction int) tea.Cmd {
	m.notation.Temperament = cycle(pitch.Temperaments(), m.notation.Temperament, direction)
	return m.retuned()
}

func (m *model) stepTonic(direction int) tea.Cmd {
	if m.notation.Temperament == pitch.Equal {
		return m.say("equal temperament is the same on every tonic; g changes the temperament")
	}
	m.notation.Tonic += pitch.Note(direction)
	return m.retuned()
}

func (m *model) stepTranspose(direction int) tea.Cmd {
	if next := m.notation.Transpose + direction; max(next, -next) > notation.MaxTranspose {
		return m.say("two octaves is the most transposition")
	}
	m.notation.Transpose += direction
	return m.retuned()
}

func (m *model) toggleFlats() tea.Cmd {
	m.notation.Flats = !m.notation.Flats
	return m.say(map[bool]string{false: "notes have sharps", true: "notes have flats"}[m.notation.Flats])
}

// stepInstrument goes through none, the user's own strings if any were given, and the named ones.
func (m *model) stepInstrument(direction int) tea.Cmd {
	all := append([]notation.Instrument{{}}, notation.Instruments()...)
	index := func(name string) int {
		return slices.IndexFunc(all, func(i notation.Instrument) bool { return i.Name == name })
	}
	if own := m.config.Notation.Instrument; index(own.Name) < 0 {
		all = slices.Insert(all, 1, own)
	}
	m.notation.Instrument, m.tuner.locked = all[(index(m.notation.Instrument.Name)+direction+len(all))%len(all)], false
	return m.show(Tuner)
}

func (m *model) toggleLock() tea.Cmd {
	r, _ := m.note()
	switch {
	case m.view != Tuner:
		return m.say("a target is locked in the Tuner, on key 2")
	case m.tuner.locked:
		m.tuner.locked = false
	case r == nil:
		return m.say("there is no note to lock; play one, or choose with the up and down keys")
	default:
		m.tuner.target, _ = m.tuner.aim(m.notation, r.Freq)
		m.tuner.locked = true
	}
	return nil
}

// stepTarget locks the next string, or without an instrument the next semitone. Up is -1.
func (m *model) stepTarget(direction int) tea.Cmd {
	t, strings := &m.tuner, m.notation.Instrument.Strings
	if r, _ := m.note(); !t.locked && r != nil {
		t.target, _ = t.aim(m.notation, r.Freq)
	} else if !t.locked {
		t.locked, t.target = true, append(slices.Clip(strings), pitch.A4)[0]
		return nil
	}
	const lowest, highest = 21, 108 // A0 and C8
	if t.locked = true; strings != nil {
		t.target = cycle(slices.Compact(slices.Sorted(slices.Values(strings))), t.target, -direction)
	} else if next := t.target - pitch.Note(direction); next < lowest || next > highest {
		return m.say("the targets go from A0 to C8")
	} else {
		t.target = next
	}
	return nil
}

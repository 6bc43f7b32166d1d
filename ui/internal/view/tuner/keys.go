package tuner

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"finetone/dsp/pitch"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/view"
)

func (t *tuner) Bindings() []view.Binding {
	instrument := view.Tune.Key("i I", "next instrument", "instrument", "i", "I").Steps(t.stepInstrument).Anywhere()
	instrument.OpensView = true
	return []view.Binding{
		view.SelectKey.Steps(t.stepTarget),
		instrument,
		view.Tune.Key("enter", "show, hide the partials", "partials", "enter").Does(func() { t.showsPartials = !t.showsPartials }),
		view.Tune.Key("l", "stay on this note", "lock", "l", "L").Does(t.toggleLock).Otherwise("a target is locked in the Tuner, on key 2"),
		t.retuning(view.Tune.Key("r R", "A4 down, up by 1 Hz", "A4", "R", "r"), stepA4),
		t.retuning(view.Tune.Key("g G", "next temperament", "temperament", "g", "G"), stepTemperament),
		t.retuning(view.Tune.Key("k K", "the temperament's key", "tonic", "k", "K"), stepTonic),
		t.retuning(view.Tune.Key("u U", "transpose up, down", "transpose", "u", "U"), stepTranspose),
		view.Tune.Key("b", "sharps or flats", "flats", "b", "B").Does(t.toggleFlats).Anywhere(),
	}
}

// retuning binds keys that change the tuning, or say why they cannot. They act in every
// view, and there confirm the change, which only this one shows.
func (t *tuner) retuning(k view.Key, step func(n *notation.Notation, direction int) error) view.Binding {
	retune := func(confirm bool) func(int) {
		return func(direction int) {
			n := t.ctx.Notation()
			if err := step(&n, direction); err != nil {
				t.ctx.Say(err.Error())
				return
			}
			t.ctx.SetNotation(n)
			if confirm {
				t.ctx.Say("notes are now named by this tuning: " + strings.Join(n.Describe(), ", "))
			}
		}
	}
	b := k.Steps(retune(false))
	b.Away = k.Steps(retune(true)).Do
	return b
}

func stepA4(n *notation.Notation, direction int) error {
	if n.FixedA4 = true; direction < 0 {
		n.A4 = math.Ceil(n.A4) - 1
	} else {
		n.A4 = math.Floor(n.A4) + 1
	}
	if n.A4 < notation.MinA4 || n.A4 > notation.MaxA4 {
		return fmt.Errorf("A4 goes from %d to %d Hz", notation.MinA4, notation.MaxA4)
	}
	return nil
}

func stepTemperament(n *notation.Notation, direction int) error {
	n.Temperament = view.Cycle(pitch.Temperaments(), n.Temperament, direction)
	return nil
}

func stepTonic(n *notation.Notation, direction int) error {
	if n.Temperament == pitch.Equal {
		return errors.New("equal temperament is the same on every tonic; g changes the temperament")
	}
	n.Tonic += pitch.Note(direction)
	return nil
}

func stepTranspose(n *notation.Notation, direction int) error {
	n.Transpose += direction
	if max(n.Transpose, -n.Transpose) > notation.MaxTranspose {
		return errors.New("two octaves is the most transposition")
	}
	return nil
}

func (t *tuner) toggleFlats() {
	n := t.ctx.Notation()
	n.Flats = !n.Flats
	t.ctx.SetNotation(n)
	t.ctx.Say(map[bool]string{false: "notes have sharps", true: "notes have flats"}[n.Flats])
}

// stepInstrument goes through none, the user's own strings if any were given, and the named ones.
func (t *tuner) stepInstrument(direction int) {
	n, all := t.ctx.Notation(), append([]notation.Instrument{{}}, notation.Instruments()...)
	index := func(name string) int {
		return slices.IndexFunc(all, func(i notation.Instrument) bool { return i.Name == name })
	}
	if index(t.given.Name) < 0 {
		all = slices.Insert(all, 1, t.given)
	}
	n.Instrument, n.Locked = all[(index(n.Instrument.Name)+direction+len(all))%len(all)], false
	t.ctx.SetNotation(n)
}

func (t *tuner) lock(locked bool, target notation.Aim) {
	n := t.ctx.Notation().LockedTo(target)
	n.Locked = locked
	t.ctx.SetNotation(n)
}

func (t *tuner) toggleLock() {
	switch v := t.verdict(); {
	case t.ctx.Notation().Locked:
		t.lock(false, v.Aim)
	case v.Reading == nil:
		t.ctx.Say("there is no note to lock; play one, or choose with the up and down keys")
	default:
		t.lock(true, v.Aim)
	}
}

// stepTarget locks the next string, or without an instrument the next semitone. Up is -1.
func (t *tuner) stepTarget(direction int) {
	n, v := t.ctx.Notation(), t.verdict()
	hasStrings, hasTarget := n.Instrument.Strings != nil, n.Locked || v.Reading != nil
	switch next := v.Note - pitch.Note(direction); {
	case hasStrings && hasTarget:
		// A note is locked by its name, so strings that share one are a single step.
		goals := n.Guide().Strings
		for i := range goals {
			goals[i] = n.LockedTo(n.AimAtString(i, 1)).AimAt(1).Freq
		}
		goals = slices.Compact(slices.Sorted(slices.Values(goals)))
		t.lock(true, n.NearestString(view.Cycle(goals, v.Aim.Freq, -direction)))
	case hasStrings:
		t.lock(true, n.AimAtString(0, 1))
	case !hasTarget:
		t.lock(true, notation.Aim{Note: pitch.A4})
	case next < notation.LowestTarget || next > notation.HighestTarget:
		t.ctx.Say("the targets go from A0 to C8")
		t.lock(true, v.Aim)
	default:
		t.lock(true, notation.Aim{Note: next})
	}
}

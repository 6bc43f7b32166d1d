// Package tones is the Tones view: a recording's sounds as a list, or a running log of live input's.
package tones

import (
	"fmt"
	"slices"

	"finetone/dsp/track"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:      "Tones",
	Needs:     engine.Needs{Tones: true},
	Groups:    []view.Group{view.Look, view.Move, view.Program},
	OwnFrames: true,
	New:       func(ctx *view.Context) view.View { return &list{ctx: ctx} },
}

type list struct {
	ctx *view.Context
	table

	chosen    likeness   // of the row that the user last moved to, if any
	unfolded  []likeness // of those that show their tones
	top, rows int        // the first line on show, and how many there is room for
}

func (v *list) Bindings() []view.Binding {
	hasRows := func() bool { return v.ctx.Now().Digest != nil && len(v.ctx.Now().Digest.Sounds) > 0 }
	move := view.Look.Key("↑ ↓", "choose a sound", "choose", "down", "up", "pgdown", "pgup")
	enter := view.Look.Key("enter", "go to its next time", "go to it", "enter").Does(v.goToChosen).Otherwise("enter goes to a sound in the Tones view, on key 5")
	enter.Leads, enter.Applies = true, hasRows
	unfold := view.Look.Key("+ -", "show, hide its partials", "partials", "+", "-", "=", "_").Steps(func(direction int) { v.fold(direction > 0) })
	unfold.Applies = hasRows
	return []view.Binding{{Key: move, Do: func(index int) { v.step([]int{1, -1, max(v.rows, 1), -max(v.rows, 1)}[index]) }}, enter, unfold}
}

func (v *list) Follow(newSource bool) {
	if newSource {
		*v = list{ctx: v.ctx}
	}
}

func (v *list) Capture() (view.Capture, bool) {
	d := v.ctx.Now().Digest
	if d == nil || d.Done < 1 {
		return view.Capture{}, false
	}
	return v.ctx.CaptureDigest(d), true
}

// isOfStretch reports whether the list is of a marked stretch alone.
func (v *list) isOfStretch() bool { return v.ctx.Controls().SumsUpMarked(v.ctx.Now()) }

// isLog reports whether the list grows as the source goes on.
func (v *list) isLog() bool { return !v.ctx.Now().File && !v.isOfStretch() }

// current is the line of the chosen row or of the one most like it. With none chosen, it is the
// first, or in a log that of the sound that began last.
func (v *list) current() (line int) {
	rows, latest := make([]report.Row, len(v.lines)), 0.0
	for i, l := range v.lines {
		if rows[i] = l.Row; v.isLog() && l.Sound != report.None && l.Tone == report.None {
			if times := v.digest.Sounds[l.Sound].Times; times[len(times)-1].Start >= latest {
				line, latest = i, times[len(times)-1].Start
			}
		}
	}
	if v.chosen.isSet {
		return v.nearest(rows, v.chosen)
	}
	return line
}

func (v *list) step(lines int) {
	if len(v.lines) == 0 {
		v.ctx.Say("there is no sound to choose")
		return
	}
	from := v.current()
	to := min(max(from+lines, 0), len(v.lines)-1)
	switch v.chosen = v.likenessOf(v.lines[to].Row); {
	case to != from:
	case lines > 0 && v.isLog():
		v.chosen = likeness{}
		v.ctx.Say("following the newest sound")
	default:
		v.ctx.Say("this is the end of the list")
	}
}

func (v *list) isUnfolded(line int) bool {
	return line+1 < len(v.lines) && v.lines[line+1].Tone != report.None
}

// fold shows or hides the tones of the chosen sound.
func (v *list) fold(unfold bool) {
	if len(v.lines) == 0 {
		v.ctx.Say("there is no sound to unfold")
		return
	}
	line := v.current()
	for v.lines[line].Tone != report.None {
		line--
	}
	rows := make([]report.Row, len(v.lines))
	for i, l := range v.lines {
		rows[i] = l.Row
	}
	switch like := v.likenessOf(rows[line]); {
	case len(v.under(rows[line])) == 0:
		v.ctx.Say("this sound has no partials")
	case unfold == v.isUnfolded(line) && unfold:
		v.ctx.Say("its partials are on show; - folds them away")
	case unfold == v.isUnfolded(line):
		v.ctx.Say("its partials are folded away; + shows them")
	case unfold:
		v.chosen, v.unfolded = like, append(v.unfolded, like)
	default:
		v.chosen, v.unfolded = like, slices.DeleteFunc(v.unfolded, func(open likeness) bool { return v.nearest(rows, open) == line })
	}
}

// goToChosen goes to the next time that the chosen row sounds: the first that is kept, or that after the one last gone to.
func (v *list) goToChosen() {
	if len(v.lines) == 0 {
		v.ctx.Say("there is no sound to go to")
		return
	}
	s, row := v.ctx.Now(), v.lines[v.current()].Row
	if row == slightRow {
		v.fold(!v.isUnfolded(v.current()))
		return
	}
	all := v.outlineOf(row).Times
	first := slices.IndexFunc(all, func(t track.Span) bool { return t.End > s.Kept })
	if first < 0 {
		v.ctx.Say("that was too long ago: its sound is no longer kept")
		return
	}
	next := first
	if marked, _ := v.ctx.Stretch.Marked(); v.ctx.Controls().Visiting {
		middle := (marked.From + marked.To) / 2
		if at := slices.IndexFunc(all, func(t track.Span) bool { return t.Start <= middle && middle <= t.End }); at >= 0 && at+1 < len(all) {
			next = at + 1
		}
	}
	v.chosen = v.likenessOf(row)
	if !s.Hearing || !s.Seekable {
		v.ctx.Adjust(func(c *engine.Controls) { c.Paused = true })
	}
	start, end := max(all[next].Start, s.Kept), all[next].End
	if !v.isOfStretch() {
		v.ctx.Stretch.Visit(start, end)
	}
	v.ctx.Send(engine.SeekTo{Seconds: start + min(end-start, 1/s.Settings.BinWidth())/2})
	if row.Tone != report.None {
		v.ctx.Send(engine.SelectTone{Freq: v.digest.Tones[row.Tone].From})
	} else if tones := v.under(row); len(tones) > 0 {
		v.ctx.Send(engine.SelectTone{Freq: v.digest.Tones[slices.Min(tones)].From})
	}
	if len(all) > 1 {
		v.ctx.Say(fmt.Sprintf("time %d of %d; enter goes to the next", next+1, len(all)))
	}
}

package view

import (
	"math"

	"finetone/dsp"
	"finetone/ui/internal/chart"
)

// FreqAxis is the part of the frequency axis on show. What shapes it is noted once, so that it
// never moves because a setting changed.
type FreqAxis struct {
	ctx    *Context
	linear bool
	zoom   zoom

	settings  dsp.Settings // the source's first
	lowest    float64      // the lowest tone seen with those, if any
	low, high float64      // Hz; the band that holds a file's sound, once it has been surveyed
	isFitted  bool
}

func (f *FreqAxis) follow() {
	s := f.ctx.now
	if f.settings.Rate == 0 {
		f.settings = s.Settings
	}
	_, _, peaks := f.ctx.Spectrum()
	for _, p := range peaks {
		if s.Settings == f.settings && (f.lowest == 0 || p.Freq < f.lowest) {
			f.lowest = p.Freq
		}
	}
	if !s.File {
		f.low, f.high, f.isFitted = 0, 0, false
	} else if s.Whole != nil && !f.isFitted {
		f.low, f.high = s.Whole.Band()
		f.isFitted = s.Whole.Done == 1
	}
}

// Axis is the axis as it stands. A picture of a whole file covers what is in it.
func (f *FreqAxis) Axis() chart.Axis {
	if limited := f.settings.MinFreq > 0 || f.settings.MaxFreq > 0; !f.zoom.isSet && !limited && f.high > 0 && f.ctx.controls.Needs.Picture {
		return f.whole().Fitted(f.low, f.high)
	}
	return f.axisAt(f.zoom)
}

func (f *FreqAxis) whole() chart.Axis {
	return chart.FreqAxis(f.ctx.Scale(), f.settings, !f.linear, f.lowest)
}

func (f *FreqAxis) axisAt(z zoom) chart.Axis {
	return f.whole().Window(z.about, math.Exp2(-z.halvings))
}

// ZoomBinding zooms about the cursor, or else the selected tone.
func (f *FreqAxis) ZoomBinding() Binding {
	return ZoomKey.Steps(func(direction int) {
		about, cursor := f.Axis().Value(0.5), &f.ctx.Cursor
		if cursor.on && cursor.freq > 0 {
			about = cursor.freq
		} else if p, ok := f.ctx.now.Peak(); ok {
			about = p.Freq
		}
		f.zoomAbout(about, direction)
	}).Otherwise("this view has nothing to zoom")
}

// ScaleBinding switches between a log and a linear axis.
func (f *FreqAxis) ScaleBinding() Binding {
	return Look.Key("x", "log or linear frequencies", "", "x", "X").Does(func() {
		if f.ctx.Scale().IQ {
			f.ctx.Say("the axis of I/Q is always linear")
			return
		}
		shown := f.Axis()
		if f.linear = !f.linear; f.zoom.halvings > 0 {
			f.zoom = zoomOn(f.whole(), shown.Lo, shown.Hi)
		}
		f.ctx.Say("the frequency axis is " + map[bool]string{true: "linear", false: "logarithmic"}[f.linear])
	}).Otherwise("only the Spectrum and the Spectrogram have a log or linear axis")
}

// ZoomAt keeps a frequency where it is, under the mouse.
func (f *FreqAxis) ZoomAt(freq float64, direction int) {
	f.zoomAbout(f.Axis().Anchored(freq, math.Ldexp(1, direction)), direction)
}

// leastBins is how many bins the axis spans at the deepest zoom.
const leastBins = 4

func (f *FreqAxis) zoomAbout(freq float64, direction int) {
	const none = 1e-6 // halvings
	shown := f.Axis()
	now := zoomOn(f.whole(), shown.Lo, shown.Hi).halvings
	next := zoom{true, max(now+float64(direction), 0), freq}
	switch x := f.axisAt(next); {
	case direction < 0 && now < none:
		f.ctx.Say("the whole range is on show")
	case direction > 0 && x.Hi-x.Lo < leastBins*f.ctx.now.Settings.BinWidth():
		f.ctx.Say("this is the deepest zoom at this size; n makes the bins narrower")
	default:
		f.ctx.leave()
		f.zoom = next
	}
}

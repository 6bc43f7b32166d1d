package view

import (
	"math"

	"finetone/ui/internal/chart"
)

// FreqAxis is the part of the frequency axis on show.
type FreqAxis struct {
	ctx    *Context
	linear bool
	zoom   freqZoom
	lowest float64 // the lowest tone seen, if any
}

type freqZoom struct {
	halvings int     // of the range
	about    float64 // Hz
}

func (f *FreqAxis) follow() {
	_, _, peaks := f.ctx.Spectrum()
	for _, p := range peaks {
		if f.lowest == 0 || p.Freq < f.lowest {
			f.lowest = p.Freq
		}
	}
}

// Axis is the axis as it stands.
func (f *FreqAxis) Axis() chart.Axis { return f.axisAt(f.zoom) }

func (f *FreqAxis) axisAt(z freqZoom) chart.Axis {
	return chart.FreqAxis(f.ctx.Scale(), f.ctx.now.Settings, !f.linear, f.lowest).Window(z.about, math.Ldexp(1, -z.halvings))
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
	return Look.Key("x", "log or linear axis", "", "x", "X").Does(func() {
		if f.ctx.Scale().IQ {
			f.ctx.Say("the axis of I/Q is always linear")
			return
		}
		f.linear = !f.linear
	}).Otherwise("only the Spectrum and the Spectrogram have a log or linear axis")
}

// ZoomAt keeps a frequency where it is, under the mouse.
func (f *FreqAxis) ZoomAt(freq float64, direction int) {
	f.zoomAbout(f.Axis().Anchored(freq, math.Ldexp(1, direction)), direction)
}

// leastBins is how many bins the axis spans at the deepest zoom.
const leastBins = 4

func (f *FreqAxis) zoomAbout(freq float64, direction int) {
	next := freqZoom{f.zoom.halvings + direction, freq}
	switch x := f.axisAt(next); {
	case next.halvings < 0:
		f.ctx.Say("the whole range is on show")
	case direction > 0 && x.Hi-x.Lo < leastBins*f.ctx.now.Settings.BinWidth():
		f.ctx.Say("this is the deepest zoom at this size; n makes the bins narrower")
	default:
		f.zoom = next
	}
}

package spectrum

import (
	"path/filepath"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// reference is a spectrum that was frozen, to compare later ones with. It outlasts a change of file.
type reference struct {
	power   []float64
	spacing float64
	origin  float64 // Hz
	unit    string
	name    string
}

func (v *spectrum) freezeBinding() view.Binding {
	return view.Look.Key("f", "freeze it, to compare with", "freeze", "f", "F").Does(v.toggleReference).Otherwise("a spectrum is frozen in the Spectrum, on key 1")
}

func (v *spectrum) toggleReference() {
	s := v.ctx.Now()
	switch power, spacing, _ := v.ctx.Spectrum(); {
	case v.reference != nil:
		v.reference = nil
		v.ctx.Say("the frozen spectrum is gone")
	case !s.Measured():
		v.ctx.Say("there is no spectrum to freeze yet")
	default:
		name := units.Printable(filepath.Base(s.Info.Name)) + " at " + s.Scale.Clock(s.Time, 1)
		if v.ctx.Mean() != nil {
			name = "the mean of " + units.Printable(filepath.Base(s.Info.Name))
		}
		v.reference = &reference{power, spacing, s.Scale.Origin, s.Scale.Unit, name}
	}
}

func (v *spectrum) drawReference(plot chart.Plot) {
	r, scale := v.reference, v.ctx.Scale()
	if r == nil {
		return
	}
	label := "frozen: " + r.name
	if r.origin == scale.Origin && r.unit == scale.Unit {
		drawLine(plot, r.power, r.spacing, chart.Good)
	} else {
		label += ", on other axes"
	}
	plot.Write(1, 0, chart.Good.Say(plot.Shorten(label, plot.W/2)))
}

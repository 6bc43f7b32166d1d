package view

import (
	"math"
	"strconv"
	"strings"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// Readout shows the selected peak's frequency, and what else is known of it.
type Readout struct {
	ctx *Context

	frame, held digits // of the frame's frequency, and of that over the time it has held

	// The columns that the large number and each phrase have needed, so that they hold still as digits come and go.
	widest string
	widths [16]int
	about  float64 // Hz; the tone that those are of
}

// digits is how many decimals a frequency has. It loses one at once, but gains one only
// when the uncertainty is well clear of the step.
type digits struct {
	decimals int
	begun    bool
}

func (d *digits) follow(hertz units.Gauge, sd float64) {
	const margin = 1.5
	most, safe := hertz.Decimals(sd), hertz.Decimals(margin*sd)
	if !d.begun {
		d.decimals, d.begun = most, true
	}
	d.decimals = min(max(d.decimals, safe), most)
}

// hertz is the gauge that fits the selected peak.
func (r *Readout) hertz() units.Gauge {
	p, _ := r.ctx.Now().Peak()
	return r.ctx.Scale().Hertz(p.Freq)
}

func (r *Readout) follow() {
	if p, ok := r.ctx.Now().Peak(); ok {
		r.frame.follow(r.hertz(), p.FreqSD)
		if another := 0.05 * p.Freq; math.Abs(p.Freq-r.about) > another {
			r.widest, r.widths, r.about = "", [len(r.widths)]int{}, p.Freq
		}
	}
	if count, ok := r.ctx.Now().Count(); ok {
		r.held.follow(r.hertz(), count.FreqSD)
	} else {
		r.held = digits{}
	}
}

// CutReadout takes the readout's rows from the top of a view.
func CutReadout(body *chart.Area) chart.Area {
	rows := 2
	switch {
	case body.H >= 36 && body.W >= 130:
		body.CutTop(1)
		rows = 7
	case body.H >= 28 && body.W >= 90:
		rows = 4
	case body.H >= 14:
		rows = 3
	}
	readout := body.CutTop(rows)
	if body.H >= 22 {
		body.CutTop(1)
	}
	return readout
}

// frequency is the selected peak's, with its uncertainty.
func (r *Readout) frequency(p dsp.Peak) (value, doubt string) {
	return r.hertz().Fixed(p.Freq, r.frame.decimals), r.hertz().Doubt(p.FreqSD, r.frame.decimals)
}

// count is the selected tone over the time that it has held, or nothing. It is written
// more tersely where it would not fit the area.
func (r *Readout) count(area chart.Area) chart.Phrase {
	count, ok := r.ctx.Now().Count()
	if !ok || count.Seconds < 1 {
		return nil
	}
	const minutesFrom = 100 // seconds
	time := units.Fixed(math.Floor(count.Seconds), 0) + " s"
	if count.Seconds >= minutesFrom {
		time = units.Clock(math.Floor(count.Seconds), 0)
	}
	doubt := r.hertz().Doubt(count.FreqSD, r.held.decimals)
	terse := doubt
	if digit := strings.TrimLeft(doubt, "0."); len(digit) == 1 {
		terse = digit + "e-" + strconv.Itoa(r.held.decimals)
	}
	var phrase chart.Phrase
	for _, form := range [...]struct{ label, doubt string }{{"held ", doubt}, {"held ", terse}, {"", terse}} {
		phrase = chart.Dim.Say(form.label+time+": ").Then(chart.Strong, r.hertz().Fixed(count.Freq, r.held.decimals)).Then(chart.Plain, " ± "+form.doubt)
		if area.Width(phrase) <= area.W {
			break
		}
	}
	return phrase
}

// particulars is the rest of what is known of a peak, the most wanted first.
func (r *Readout) particulars(p dsp.Peak, area chart.Area) []chart.Phrase {
	s := r.ctx.Now()
	frame := s.Measurement().Frame
	var faults chart.Phrase
	switch {
	case s.Measurement().Flags&audio.Gap != 0:
		faults = chart.Bad.Say("gap: samples were lost")
	case s.Measurement().Flags&audio.NonFinite != 0:
		faults = chart.Bad.Say("nonfinite samples")
	case s.Measurement().Flags&audio.Clipped != 0 && s.Info.Live:
		faults = chart.Bad.Say("clipped: lower the gain")
	case s.Measurement().Flags&audio.Clipped != 0:
		faults = chart.Bad.Say("clipped: too much gain")
	}
	phrases := []chart.Phrase{
		faults,
		r.ctx.Offset(p.Freq, p.FreqSD),
		r.ctx.Note(p.Freq, p.FreqSD),
		r.ctx.Amplitude(p.DBFS()),
		r.ctx.Level(p.DBFS(), p.SNR),
	}
	for _, change := range report.Changes(s.Scale, p.Decay, p.Glide) {
		phrases = append(phrases, chart.Curve.Say(change))
	}
	return append(phrases,
		r.count(area),
		Labelled("phase", report.Phase(s.Scale, p, &frame)).Then(chart.Dim, " rad"),
		Labelled("SNR", units.Fixed(p.SNR, 0)).Then(chart.Dim, " dB"))
}

// besideDigits is the least room that the words beside the large digits get.
const besideDigits = 30

// DrawDigits writes a number as large as fits, and leaves the area as the room beside it.
func DrawDigits(area *chart.Area, value string, ink chart.Ink) { drawDigitsIn(area, value, value, ink) }

// drawDigitsIn leaves the room that a wider number would take.
func drawDigitsIn(area *chart.Area, value, widest string, ink chart.Ink) {
	// The font is chosen for a usual number at least, so that it does not keep changing.
	room := "000.0000"
	if len(widest) > len(room) {
		room = widest
	}
	if font, fits := area.Sub(0, 0, area.W-besideDigits, area.H).LargestFont(room); fits {
		area.CutLeft(font.Width(widest)+3+font.Rows()/3).WriteBig(1, 0, font, value, ink)
		*area = area.Sub(0, 0, area.W, font.Rows())
	}
}

// Draw shows the selected tone's frequency as large as fits.
func (r *Readout) Draw(area chart.Area) {
	const width = 44
	p, ok := r.ctx.Now().Peak()
	value, ink := "---.--", chart.Faint
	if ok {
		value, _ = r.frequency(p)
		ink = chart.Chosen
	}
	widest := value
	if rough := r.ctx.Now().Measurement().Rough; rough != nil {
		value, _ = r.roughly(rough.Freq)
		widest, ink = value, chart.Curve
	} else if ok && len(value) > len(r.widest) {
		r.widest = value
	} else if ok {
		widest = r.widest
	}
	drawDigitsIn(&area, value, widest, ink)
	if !ok || area.H < 3 {
		r.DrawBrief(area)
		return
	}
	phrases := r.phrases(p, area.Sub(0, 0, width, area.H))
	area.CutTop(1).Flow(3, phrases[0], chart.Dim.Say(r.ctx.Now().Settings.Estimator.String()))
	apart := 3
	if area.H > 5 { // a row for each
		area.CutTop(1)
		apart = width
	}
	area = area.Sub(0, 0, width, area.H)
	area.Flow(apart, phrases[1:]...)
}

// DrawBrief is the readout in one row.
func (r *Readout) DrawBrief(row chart.Area) {
	if p, ok := r.ctx.Now().Peak(); ok {
		row.Flow(3, r.phrases(p, row)...)
	} else if rough := r.ctx.Now().Measurement().Rough; rough != nil {
		value, unit := r.roughly(rough.Freq)
		row.Flow(3, chart.Curve.Say("about "+value+" "+unit), chart.Plain.Say("no clean tone"), WithUnit(units.Fixed(rough.DBFS+r.ctx.Scale().LevelShift(), 0), r.ctx.Scale().ShownLevel()),
			chart.Dim.Say("N shortens the frame"))
	} else if r.ctx.Now().Measured() {
		row.Write(0, 0, noTone)
	}
}

// phrases are the headline and the particulars, each as wide as it has been.
func (r *Readout) phrases(p dsp.Peak, area chart.Area) []chart.Phrase {
	const most = 3 // columns; a phrase that is shorter by more has become another
	phrases := append([]chart.Phrase{r.headline(p)}, r.particulars(p, area)...)
	for i, phrase := range phrases {
		width := area.Width(phrase)
		if width > r.widths[i] || width+most < r.widths[i] || r.widths[i] > area.W {
			r.widths[i] = width
		}
		phrases[i] = phrase.Then(chart.Plain, strings.Repeat(" ", r.widths[i]-width))
	}
	return phrases
}

// roughly is a frequency to about a hundredth of itself.
func (r *Readout) roughly(freq float64) (value, unit string) {
	step, hertz := math.Pow10(int(math.Floor(math.Log10(freq/30)))), r.ctx.Scale().Hertz(freq)
	return hertz.Fixed(math.Round(freq/step)*step, max(0, -int(math.Round(math.Log10(hertz.Of(step)))))), hertz.Unit()
}

var noTone = chart.Dim.Say("no tone above the noise")

func (r *Readout) headline(p dsp.Peak) chart.Phrase {
	value, doubt := r.frequency(p)
	return chart.Chosen.Say(value+" "+r.hertz().Unit()).Then(chart.Plain, " ± "+doubt)
}

// DrawSmall is the whole screen in a terminal too small for more.
func (r *Readout) DrawSmall(screen chart.Area) {
	p, ok := r.ctx.Now().Peak()
	if r.ctx.Now().Measurement().Rough != nil {
		r.DrawBrief(screen)
		return
	}
	if !ok {
		DrawMessage(screen, "no tone", chart.Dim)
		return
	}
	value, doubt := r.frequency(p)
	for decimals := r.frame.decimals; len(value)+3 > screen.W && decimals >= 0; decimals-- {
		value = r.hertz().Fixed(p.Freq, decimals)
	}
	if font, fits := screen.Sub(0, 0, screen.W, screen.H-2).LargestFont(value); fits {
		screen.CutTop(font.Rows()).WriteBig(0, 0, font, value, chart.Chosen)
	}
	screen.Flow(2, append([]chart.Phrase{chart.Chosen.Say(value + " " + r.hertz().Unit()), chart.Plain.Say("± " + doubt)}, r.particulars(p, screen)...)...)
}

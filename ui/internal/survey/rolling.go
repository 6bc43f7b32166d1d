package survey

import (
	"math"

	"finetone/dsp"
	"finetone/dsp/track"
)

// RollingSeconds is how far back a Rolling survey reaches.
const RollingSeconds = 80

// rollingColumn is the seconds in one of its columns.
const rollingColumn = 0.1

// Rolling surveys the latest stretch of a live source. Its zero value is empty.
type Rolling struct {
	Floating bool // as for a [Scan]

	columns []Column
	frames  []track.Frame
	brief   []track.Frame

	held    []float64
	spacing float64
	slot    float64 // which column held is for

	magnified float64 // the time of the frame last given to Magnify
}

// Add takes the frame centred at a time, with squared amplitudes spacing Hz apart.
// Without any, it marks a break. Going back in time starts afresh.
func (r *Rolling) Add(time float64, power []float64, spacing float64, peaks []dsp.Peak) {
	if n := len(r.frames); n > 0 && time <= r.frames[n-1].Time {
		if time == r.frames[n-1].Time {
			return
		}
		*r = Rolling{Floating: r.Floating}
	}
	slot := math.Floor(time / rollingColumn)
	if slot != r.slot && len(r.held) > 0 {
		// Frames that come slowly leave slots out, which the last one stands for.
		to := min(slot, r.slot+1/rollingColumn) * rollingColumn
		r.columns, r.held = append(r.columns, condense(r.slot*rollingColumn, to, r.held, r.spacing, r.Floating)), r.held[:0]
	}
	r.slot = slot
	if power != nil {
		r.held, r.spacing = raise(r.held, power), spacing
	}
	r.frames = append(r.frames, track.Frame{Time: time, Peaks: peaks})

	// Only the slices' fronts move and their ends grow, so surveys already made stay whole.
	for len(r.columns) > 0 && r.columns[0].To < time-RollingSeconds {
		r.columns = r.columns[1:]
	}
	for r.frames[0].Time < time-RollingSeconds {
		r.frames = r.frames[1:]
	}
}

// Magnify measures the latest frame again in shorter ones, if it needs that and was not before.
func (r *Rolling) Magnify(m *track.Magnifier, samples []float64) {
	n := len(r.frames)
	if n == 0 || r.magnified == r.frames[n-1].Time {
		return
	}
	latest := r.frames[n-1]
	r.magnified = latest.Time
	for _, b := range m.Magnify(nil, latest, samples, latest.Time-r.frames[max(n-2, 0)].Time) {
		if len(r.brief) == 0 || b.Time > r.brief[len(r.brief)-1].Time { // uneven steps overlap
			r.brief = append(r.brief, b)
		}
	}
	for len(r.brief) > 0 && r.brief[0].Time < r.frames[0].Time {
		r.brief = r.brief[1:]
	}
}

// Survey is what has been added lately.
func (r *Rolling) Survey() *Survey { return newSurvey(r.columns, r.frames, r.brief, 1, r.Floating) }

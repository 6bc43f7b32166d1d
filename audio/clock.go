package audio

import "math"

// WithClock corrects a source whose recorder's clock ran ppm fast. The samples stay as they
// are, and its [Info] has their true rate, and the true centre of I/Q, since one crystal
// drives both. It can seek or rest if the source can.
func WithClock(src Source, ppm float64) Source {
	if ppm == 0 {
		return src
	}
	c := clocked{src, ppm}
	seeker, seeks := src.(Seeker)
	rester, rests := src.(Rester)
	switch {
	case seeks:
		return struct {
			clocked
			Seeker
		}{c, seeker}
	case rests:
		return struct {
			clocked
			Rester
		}{c, rester}
	}
	return c
}

type clocked struct {
	Source
	ppm float64
}

func (c clocked) Info() Info {
	info := c.Source.Info()
	info.Rate = info.StatedRate() * (1e6 + c.ppm) / 1e6
	info.Centre *= (1e6 + c.ppm) / (1e6 + info.ClockPPM)
	info.ClockPPM = c.ppm
	return info
}

// StatedRate is the rate that the file or device states, before any correction of its clock.
func (i Info) StatedRate() float64 {
	stated := i.Rate / (1 + i.ClockPPM/1e6)
	if whole := math.Round(stated); i.ClockPPM != 0 && math.Abs(stated-whole) < 1e-12*stated { // undo the rounding
		return whole
	}
	return stated
}

package track

import (
	"math"
	"slices"

	"finetone/dsp/internal/cycles"
	"finetone/dsp/internal/ridge"
)

// withFewCycles adds the wave that a recording is, if it holds only a few cycles of that and
// the tones lack it. What frames have made of its harmonics and its edges is then left out.
func withFewCycles(tones []Tone, sketch *cycles.Sketch, rate, from, to float64) []Tone {
	const whole, alike = 0.8, 0.3 // of the time; cycles in it
	wave, ok := sketch.Find()
	freq := wave.Freq * rate
	lasts := func(t Tone) bool { return t.End-t.Start > whole*(to-from) }
	isSurer := func(t Tone) bool {
		return lasts(t) && math.Abs(t.Freq-freq)*(to-from) < alike && t.FreqSD < wave.FreqSD*rate
	}
	if !ok || slices.ContainsFunc(tones, isSurer) {
		return tones
	}
	tones = slices.DeleteFunc(tones, func(t Tone) bool {
		number := math.Round(t.Freq / freq)
		isFitted := number >= 1 && int(number) <= len(wave.Amps) && wave.Amps[int(number)-1] > 0 && math.Abs(t.Freq-number*freq)*(to-from) < 1+3*t.FreqSD*(to-from)
		return isFitted || !lasts(t) && (t.End-t.Start)*freq < 1
	})
	for i, amp := range wave.Amps {
		if k := float64(i + 1); amp > 0 {
			e := ridge.Estimate{Freq: k * freq, FreqSD: k * wave.FreqSD * rate, Decay: wave.Decay * rate, DecaySD: wave.DecaySD * rate}
			tones = append(tones, Tone{Start: from, End: to}.with(e, amp*amp))
		}
	}
	return tones
}

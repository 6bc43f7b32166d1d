package search

import (
	"math"

	"finetone/dsp/internal/cycles"
	"finetone/dsp/internal/phase"
)

// takeWave subtracts a wave of which the whole recording holds too few cycles for a spectrum to part its tones.
func (sc *scene) takeWave() []Event {
	if !sc.Whole || sc.Shifted {
		return nil
	}
	wave, ok := cycles.Take(sc.Samples)
	if !ok {
		return nil
	}
	freq := wave.Freq * sc.Rate
	e := Event{Kind: Steady, Gain: math.Inf(1), Start: sc.Start, End: sc.end(), Freq: freq, Blur: 0.5 / sc.seconds(), Frame: sc.seconds(), Open: [2]bool{true, true}}
	if wave.Decay > 0 {
		e.Kind = RingDown
	}
	for i, amp := range wave.Amps {
		if number := float64(i + 1); amp > 0 {
			exact := phase.Estimate{Freq: number * freq, FreqSD: number * wave.FreqSD * sc.Rate, Decay: wave.Decay * sc.Rate, DecaySD: wave.DecaySD * sc.Rate}
			history := &phase.History{Frame: e.Frame, Start: e.Start, End: e.End, Exact: exact}
			e.Tones = append(e.Tones, Tone{history, i + 1, exact.Freq, amp * amp * sc.seconds()})
		}
	}
	if len(e.Tones) == 1 {
		e.Tones[0].Number = 0
	}
	amp := math.Sqrt(e.Energy() / sc.seconds())
	e.Path = Path{{e.Start, freq, amp}, {e.End, freq, amp}}
	return []Event{e}
}

package ui

import (
	"testing"

	"github.com/muesli/termenv"

	"finetone/audio"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/view"
)

// BenchmarkView times a view at 200x50 in full colour, with a history of live input:
// "draw" is the model's part of a frame, and "frame" the engine's too.
func BenchmarkView(b *testing.B) {
	for _, v := range Views() {
		signal := audio.Signal{Noise: 1e-3}
		for n := 1.0; n <= 30; n++ {
			signal.Tones = append(signal.Tones, audio.Tone{Freq: 220.3 * n, Amp: 0.3 / n})
		}
		c := configFor(audio.NewGenerator("signal", signal, 48000))
		c.View = v
		r := newRig(b, c, 200, 50)
		r.theme = appearance{profile: termenv.TrueColor}.theme()
		r.play(view.LiveSeconds)
		b.Run(v.String()+"/draw", func(b *testing.B) {
			for b.Loop() {
				r.stale = true
				r.View()
			}
		})
		b.Run(v.String()+"/frame", func(b *testing.B) {
			for b.Loop() {
				r.wait(1.0 / engine.FramesPerSecond)
				r.View()
			}
		})
	}
}

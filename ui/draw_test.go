package ui

import (
	"testing"

	"github.com/muesli/termenv"

	"finetone/audio"
)

// BenchmarkView times a view at 200x50 in full colour, with a history of live input:
// "draw" is the model's part of a frame, and "frame" the worker's too.
func BenchmarkView(b *testing.B) {
	for _, view := range Views() {
		signal := audio.Signal{Noise: 1e-3}
		for n := 1.0; n <= 30; n++ {
			signal.Tones = append(signal.Tones, audio.Tone{Freq: 220.3 * n, Amp: 0.3 / n})
		}
		c := configFor(audio.NewGenerator("signal", signal, 48000))
		c.View = view
		r := newRig(b, c, 200, 50)
		r.theme = look{profile: termenv.TrueColor}.theme()
		r.play(liveSeconds)
		b.Run(view.String()+"/draw", func(b *testing.B) {
			for b.Loop() {
				r.stale = true
				r.View()
			}
		})
		b.Run(view.String()+"/frame", func(b *testing.B) {
			for b.Loop() {
				r.wait(1.0 / framesPerSecond)
				r.View()
			}
		})
	}
}

package player

import (
	"errors"
	"math"
	"testing"

	"finetone/audio"
)

// tap is an output that hands each block to the test, and waits for it to be taken.
type tap struct {
	rate   float64
	blocks chan []float64
}

func (t tap) Rate() float64  { return t.rate }
func (t tap) Delay() float64 { return 0.05 }

func (t tap) Close() error {
	close(t.blocks)
	return nil
}

func (t tap) Write(samples []float64) error {
	t.blocks <- append([]float64(nil), samples...)
	return nil
}

func (t tap) take(blocks int) (samples []float64) {
	for range blocks {
		samples = append(samples, <-t.blocks...)
	}
	return samples
}

func start(t *testing.T, rate float64) (*Player, tap) {
	t.Helper()
	out := tap{rate, make(chan []float64)}
	return Start(func() (audio.Sink, error) { return out, nil }, func(err error) { t.Error(err) }), out
}

// finish stops the player, and returns the rest of what it wrote.
func finish(p *Player, out tap) (rest []float64) {
	p.Stop()
	for block := range out.blocks {
		rest = append(rest, block...)
	}
	return rest
}

func tones(rate float64, all ...audio.Tone) Cue {
	open := func() (audio.Source, error) { return audio.NewGenerator("", audio.Signal{Tones: all}, rate), nil }
	return Cue{Open: open, To: math.Inf(1)}
}

// amplitudeAt is by a direct sum under a Hann window.
func amplitudeAt(samples []float64, freq, rate float64) float64 {
	var re, im float64
	for k, s := range samples {
		sin, cos := math.Sincos(2 * math.Pi * freq * float64(k) / rate)
		s *= 1 - math.Cos(2*math.Pi*float64(k)/float64(len(samples)))
		re, im = re+s*cos, im+s*sin
	}
	return 2 * math.Hypot(re, im) / float64(len(samples))
}

func TestARateIsConvertedWithoutAliases(t *testing.T) {
	for _, rate := range []float64{8000, 44100, 48000, 192000} {
		p, out := start(t, 48000)
		p.Play(tones(rate, audio.Tone{Freq: 3000, Amp: 0.4}, audio.Tone{Freq: 30000 * math.Floor(rate/1e5), Amp: 0.4}))
		out.take(5)
		samples := out.take(20)
		finish(p, out)
		if got := amplitudeAt(samples, 3000, 48000); math.Abs(got-0.4) > 0.004 {
			t.Errorf("from %g Hz, the tone has %g", rate, got)
		}
		for _, alias := range []float64{5000, 18000, 6900} {
			if got := amplitudeAt(samples, alias, 48000); got > 1e-3 {
				t.Errorf("from %g Hz, there is %g at %g Hz", rate, got, alias)
			}
		}
	}
}

func TestNoStartJumpLoopOrStopClicks(t *testing.T) {
	const freq, amp, rate = 50.0, 0.8, 48000.0
	p, out := start(t, rate)
	cue := tones(rate, audio.Tone{Freq: freq, Amp: amp})
	var all []float64
	for _, c := range []Cue{{At: 0.005, To: 9}, {At: 1.015, To: 9}, {At: 2.005, From: 2.005, To: 2.035, Loop: true}, {Note: 60}, {At: 0.005, To: 9}} {
		if c.Note == 0 {
			c.Open = cue.Open
		}
		p.Play(c)
		all = append(all, out.take(12)...)
	}
	all = append(append(all, finish(p, out)...), 0)
	loudest := 0.0
	for k, s := range all[1:] {
		loudest = max(loudest, s)
		if step := math.Abs(s - all[k]); step > 2*amp*2*math.Pi*freq/rate {
			t.Fatalf("a step of %g at sample %d", step, k)
		}
	}
	if loudest < 0.99*amp {
		t.Errorf("it reached only %g", loudest)
	}
}

func TestALoopStaysWithinItsStretch(t *testing.T) {
	p, out := start(t, 8000)
	cue := tones(8000, audio.Tone{Freq: 500, Amp: 0.5, Glide: 500})
	cue.At, cue.From, cue.To, cue.Loop = 1, 1, 1.1, true
	p.Play(cue)
	out.take(60)
	samples := out.take(20)
	if at := p.Position(); at < 1 || at > 1.1 {
		t.Errorf("it is at %g s", at)
	}
	finish(p, out)
	if inside, beyond := amplitudeAt(samples, 1020, 8000), amplitudeAt(samples, 1350, 8000); inside < 0.1 || beyond > 0.01 {
		t.Errorf("%g from within the stretch, and %g from beyond it", inside, beyond)
	}
}

func TestAFailureIsTold(t *testing.T) {
	absent, told := errors.New("no output"), make(chan error)
	Start(func() (audio.Sink, error) { return nil, absent }, func(err error) { told <- err })
	if err := <-told; !errors.Is(err, absent) {
		t.Error(err)
	}
}

package pitch

import (
	"math"
	"testing"
)

func TestPartialsHaveTheLevelAndStretchOfTheString(t *testing.T) {
	v := sawtooth(220)
	v.stiffness = 4e-4
	r := NewDetector(rate).Hear(silence(1).play(v, 0, 1).atSNR(70), rate)
	if len(r.Partials()) != v.partials {
		t.Fatalf("%d partials, want %d", len(r.Partials()), v.partials)
	}
	for i, p := range r.Partials() {
		n := float64(i + 1)
		level := 20 * math.Log10(v.amp(n, 0))
		stretch := 600 * math.Log2((1+v.stiffness*n*n)/(1+v.stiffness))
		if p.Number != i+1 || math.Abs(p.DBFS()-level) > 0.02 || math.Abs(r.Stretch(p)-stretch) > 0.02 {
			t.Errorf("partial %d is %.2f dBFS and %+.2f cents; want %g at %.2f and %+.2f", p.Number, p.DBFS(), r.Stretch(p), n, level, stretch)
		}
	}
}

// Readings that overlap share their samples, so more of them are no more evidence.
func TestATallyGetsSurerWithTimeAndNotWithAShorterHop(t *testing.T) {
	r := NewDetector(rate).Hear(silence(1).play(sawtooth(220), 0, 1).atSNR(30), rate)
	uncertainty := func(seconds, hop int) float64 {
		tally := NewTally(Standard(), rate, hop)
		for range seconds * rate / hop {
			tally.Add(&r)
		}
		return tally.Main().FreqSD
	}
	usual := uncertainty(2, 2000)
	if got := uncertainty(2, 500) / usual; !(math.Abs(got-1) < 0.01) {
		t.Errorf("a quarter of the hop gives %.3f times the uncertainty, want 1", got)
	}
	if got := uncertainty(8, 2000) / usual; !(math.Abs(got-0.5) < 0.01) {
		t.Errorf("four times as long gives %.3f times the uncertainty, want 0.5", got)
	}
}

// A note known by its second harmonic has half that one's frequency, and half its doubt in Hz.
func TestANoteHeldByItsOctaveIsAsSureInCents(t *testing.T) {
	s := silence(1.5).play(voice{freq: 220, partials: 2, amp: func(n, t float64) float64 {
		if n == 1 {
			return 0.3 * math.Exp(-10*t)
		}
		return 0.1
	}}, 0, 1.5).atSNR(40)
	d, f := NewDetector(rate), new(Follower)
	var alone, followed Reading
	for end := 4 * hop; end <= len(s); end += hop {
		alone = d.Hear(s[:end], int64(end))
		followed = f.Next(float64(end)/rate, alone)
	}
	if math.Abs(alone.Freq-440) > 0.1 || math.Abs(followed.Freq-220) > 0.05 {
		t.Fatalf("%g Hz was followed as %g, want 440 as 220", alone.Freq, followed.Freq)
	}
	if got := followed.FreqSD / alone.FreqSD; !(math.Abs(got-0.5) < 0.01) {
		t.Errorf("the note has %.3f times its octave's uncertainty, want 0.5", got)
	}
}

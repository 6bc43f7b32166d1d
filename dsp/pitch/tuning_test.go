package pitch

import (
	"math"
	"testing"
)

func TestTemperamentsHaveTheirPublishedCents(t *testing.T) {
	for temperament, want := range map[Temperament][12]float64{
		Equal:        {0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100},
		Just:         {0, 111.7, 203.9, 315.6, 386.3, 498.0, 590.2, 702.0, 813.7, 884.4, 1017.6, 1088.3},
		Pythagorean:  {0, 113.7, 203.9, 294.1, 407.8, 498.0, 611.7, 702.0, 815.6, 905.9, 996.1, 1109.8},
		Meantone:     {0, 76.0, 193.2, 310.3, 386.3, 503.4, 579.5, 696.6, 772.6, 889.7, 1006.8, 1082.9},
		Werckmeister: {0, 90.2, 192.2, 294.1, 390.2, 498.0, 588.3, 696.1, 792.2, 888.3, 996.1, 1092.2},
		Vallotti:     {0, 94.1, 196.1, 298.0, 392.2, 502.0, 592.2, 698.0, 796.1, 894.1, 1000.0, 1090.2},
	} {
		for _, tonic := range []Note{60, 62, 70} {
			tuning := Tuning{A4: 415, Temperament: temperament, Tonic: tonic}
			if got := tuning.Freq(A4); got != 415 {
				t.Errorf("%v on %v: A4 is at %g Hz", temperament, tonic, got)
			}
			for step, cents := range want {
				note := tonic - 24 + Note(step)
				if got := Cents(tuning.Freq(tonic-24), tuning.Freq(note)); math.Abs(got-cents) > 0.06 {
					t.Errorf("%v on %v: step %d is %.2f cents, want %g", temperament, tonic, step, got, cents)
				}
				if got, off := tuning.Nearest(tuning.Freq(note) * math.Exp2(-30.0/1200)); got != note || math.Abs(off+30) > 1e-9 {
					t.Errorf("%v on %v: 30 cents under %v is %v %+g", temperament, tonic, note, got, off)
				}
			}
		}
	}
}

func TestNoteNames(t *testing.T) {
	for text, want := range map[string]string{
		"C4": "C4", "Bb3": "A#3", "bb3": "A#3", "b3": "B3", "f♯2": "F#2", "E♭": "D#4", "As1": "A#1", "Cb4": "B3", "C-1": "C-1", "B flat 2": "A#2",
	} {
		if got, _, err := ParseNote(text); err != nil || got.String() != want {
			t.Errorf("%q is %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "H4", "A44", "440"} {
		if got, _, err := ParseNote(text); err == nil {
			t.Errorf("%q is %v", text, got)
		}
	}
	if note, cents := Standard().Nearest(261.6256); note != 60 || math.Abs(cents) > 0.001 || Note(61).Name(true) != "Db" {
		t.Errorf("middle C is %v %+g", note, cents)
	}
}

package notation

import (
	"testing"

	"finetone/dsp/pitch"
)

func TestEveryNoteIsTypedAsItIsWritten(t *testing.T) {
	for _, names := range AllNames() {
		for _, flats := range []bool{false, true} {
			for note := pitch.Note(48); note < 60; note++ {
				_, written := Notation{Names: names, Flats: flats}.Written(note)
				if typed, err := ParseTarget(names.InLetters(written)); err != nil || typed != note {
					t.Errorf("%v is written %s in %v, and that is read as %v, %v", note, written, names, typed, err)
				}
			}
		}
	}
	for want, n := range map[string]Notation{"B3": {Names: German, Flats: true}, "Ais3": {Names: German}, "Sib3": {Names: Solfege, Flats: true}} {
		if _, written := n.Written(58); written != want {
			t.Errorf("A#3 is written %s, want %s", written, want)
		}
	}
}

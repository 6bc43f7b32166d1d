package notation

import (
	"fmt"
	"testing"
)

func TestInstrumentsHaveTheirStrings(t *testing.T) {
	got := ""
	for _, i := range Instruments() {
		got += fmt.Sprint(i.Name, i.Strings, " ")
	}
	const want = "guitar[E2 A2 D3 G3 B3 E4] drop-d[D2 A2 D3 G3 B3 E4] half-step-down[D#2 G#2 C#3 F#3 A#3 D#4] dadgad[D2 A2 D3 G3 A3 D4] " +
		"open-g[D2 G2 D3 G3 B3 D4] open-d[D2 A2 D3 F#3 A3 D4] guitar7[B1 E2 A2 D3 G3 B3 E4] bass[E1 A1 D2 G2] bass5[B0 E1 A1 D2 G2] " +
		"ukulele[G4 C4 E4 A4] mandolin[G3 D4 A4 E5] banjo[G4 D3 G3 B3 D4] " +
		"violin[G3 D4 A4 E5] viola[C3 G3 D4 A4] cello[C2 G2 D3 A3] double-bass[E1 A1 D2 G2] "
	if got != want {
		t.Errorf("got %s", got)
	}
	for _, text := range []string{"", "E,A,D", "E2,H2"} {
		if i, err := ParseStrings(text); err == nil {
			t.Errorf("%q is %v", text, i.Strings)
		}
	}
}

func TestATransposingInstrumentsKeySoundsForItsWrittenC(t *testing.T) {
	for text, want := range map[string]int{"Bb": 2, "eb": 9, "F": 7, "C": 0, "+12": 12, "-3": -3} {
		if got, err := ParseTranspose(text); err != nil || got != want {
			t.Errorf("%q is %d, %v; want %d", text, got, err, want)
		}
	}
}

package report

import (
	"strings"
	"testing"

	"finetone/dsp/pitch"
	"finetone/ui/internal/notation"
)

func TestASecondNoteIsWrittenInTheChosenNames(t *testing.T) {
	o := Options{Notation: notation.Default()}
	o.Notation.Names = notation.German
	fifth := pitch.Reading{Freq: 329.63, FreqSD: 0.01, Second: pitch.Second{Freq: 493.883, Beat: 1.12}}
	if got := o.pitchText(&fifth); !strings.HasSuffix(got, "with H4 +0.0, beating 1.1 a second") {
		t.Error(got)
	}
}

package cli

import (
	"math"
	"strings"
	"testing"
)

func TestNotesAreTypedAndWrittenInOtherNames(t *testing.T) {
	for want, flags := range map[[2]string][]string{
		{"Ais4", "A#4"}: {"--instrument", "H4,B4", "--names", "german"},
		{"La#4", "A#4"}: {"--names", "solfege", "--instrument", "Sol3,Sib4"},
	} {
		if p := pitches(t, append(flags, "--signal", "466")...)[0].Pitch; p.Written != want[0] || p.String != want[1] || p.Note != "A#4" {
			t.Errorf("%v gives %+v", flags, p)
		}
	}
}

func TestATargetMayBeAnyFrequency(t *testing.T) {
	matched(t, printedText(t, "analyze", "--target", "92Hz", "--a4", "415", "--signal", "91"), `(?P<cents>\S+) cents from 92 Hz`).
		check(t, truths{"cents": {centsAbove(91, 92), 0.02}})
	row := printedRows(t, "csv", "analyze", "--instrument", "92Hz,110.5Hz", "--signal", "111")[0]
	if row.check(t, truths{"string_cents": {centsAbove(111, 110.5), 0.01}}); row["string"] != "110.5 Hz" {
		t.Error(row)
	}
	row = printedRows(t, "csv", "analyze", "--target", "92Hz", "--signal", "91")[0]
	if row.check(t, truths{"string_cents": {centsAbove(91, 92), 0.01}}); row["string"] != "92 Hz" {
		t.Error(row)
	}
	if screen := run("--target", "92Hz", "--signal", "91").stdout; !strings.Contains(screen, "locked to 92 Hz") || !strings.Contains(screen, "flat: tune up") {
		t.Error(screen)
	}
}

func TestAUnisonHasItsSecondNoteAndBeat(t *testing.T) {
	note := func(freq, amp float64) wave {
		return func(s float64) float64 {
			return amp * series(8, func(s float64) float64 { return freq * s })(s) * math.Exp(-s/3)
		}
	}
	rows := printedRows(t, "csv", "analyze", "--track", "--pitch", "--peaks", "1", saveWAV(t, 16000, 16, 2.5, chord(note(440, 1), note(442.5, 0.7), hiss(1e-4))))
	rows[len(rows)-1].check(t, truths{"pitch_freq": {440, 0.2}, "pitch_second_freq": {442.5, 0.2}, "pitch_second_beat": {2.5, 0.2}, "pitch_second_cents": {9.8, 0.8}})
}

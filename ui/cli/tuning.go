package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"finetone/dsp/pitch"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/units"
)

var (
	temperaments = choicesOf(pitch.Temperaments()...).alias(map[string]string{
		"12-tet": "equal", "et": "equal", "just intonation": "just", "pure": "just", "quarter-comma meantone": "meantone", "quarter-comma": "meantone",
		"werckmeister III": "werckmeister", "werckmeister3": "werckmeister", "valotti": "vallotti",
	})
	instruments = choicesOf(notation.Instruments()...).alias(map[string]string{
		"five-string bass": "bass5", "5-string bass": "bass5", "bass-5": "bass5", "guitar-drop-d": "drop-d", "uke": "ukulele",
	})
)

func (o *options) addTuningFlags(c *cobra.Command, pitchHelp string) {
	n := &o.report.Notation
	c.Flags().BoolVar(&o.report.Pitch, "pitch", false, pitchHelp)
	add(c, &n.A4, "a4", "HZ", between(units.ParseFreq, notation.MinA4, notation.MaxA4), "the frequency of A4 (default 440)")
	addChoice(c, &n.Temperament, "temperament", "T", temperaments, "%s (default equal)")
	add(c, &n.Tonic, "tonic", "NOTE", parseTonic, "the note that the temperament is built on (default C)")
	add(c, &n.Transpose, "transpose", "KEY", notation.ParseTranspose, "name notes as written for an instrument in Bb, Eb, F, ..., or so many semitones up")
	c.Flags().BoolVar(&n.Flats, "flats", false, "name notes with flats")
	add(c, &n.Instrument, "instrument", "I", parseInstrument, strings.Join(instruments.names, ", ")+", or strings such as D2,A2,D3,G3,A3,D4")
	complete(c, "instrument", instruments.names)
}

func parseTonic(text string) (pitch.Note, error) {
	note, _, err := pitch.ParseNote(text)
	return note, err
}

func parseInstrument(text string) (notation.Instrument, error) {
	instrument, unnamed := instruments.parse(text)
	if unnamed == nil {
		return instrument, nil
	}
	instrument, err := notation.ParseStrings(text)
	if err != nil && !strings.ContainsAny(text, ",0123456789") {
		err = fmt.Errorf("%w, or strings such as D2,A2,D3,G3,A3,D4", unnamed)
	}
	return instrument, err
}

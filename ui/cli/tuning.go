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
		"seven-string": "guitar7", "7-string": "guitar7", "seven strings": "guitar7", "guitar-7": "guitar7", "eb": "half-step-down", "e-flat": "half-step-down",
		"half-step": "half-step-down", "half-down": "half-step-down", "contrabass": "double-bass", "upright bass": "double-bass", "banjo5": "banjo",
	})
)

func (o *options) addTuningFlags(c *cobra.Command, pitchHelp string) {
	n := &o.report.Notation
	c.Flags().BoolVar(&o.report.Pitch, "pitch", false, pitchHelp)
	add(c, &n.A4, "a4", "HZ", between(units.ParseFreq, notation.MinA4, notation.MaxA4), "the frequency of A4 (default 440)")
	addChoice(c, &n.Temperament, "temperament", "T", temperaments, "%s (default equal)")
	addNamed(o, c, &n.Tonic, "tonic", "NOTE", parseTonic, "the note that the temperament is built on (default C)")
	addNamed(o, c, &n.Transpose, "transpose", "KEY", notation.ParseTranspose, "name notes as written for an instrument in Bb, Eb, F, ..., or so many semitones up")
	c.Flags().BoolVar(&n.Flats, "flats", false, "name notes with flats")
	addNamed(o, c, &n.Instrument, "instrument", "I", parseInstrument, strings.Join(instruments.names, ", ")+", or strings such as D2,A2,D3, E2-2c,A2 or 92Hz,110Hz")
	complete(c, "instrument", instruments.names)
	addNamed(o, c, &n.Target, "target", "NOTE", func(text string) (note pitch.Note, err error) {
		if note, n.TargetHertz, err = notation.ParseHertz(text); err != nil || n.TargetHertz > 0 {
			return note, err
		}
		return parseTarget(text)
	}, "listen for one note or frequency, such as E2 or 92Hz, and start locked to it")
	addChoice(c, &n.Names, "names", "N", choicesOf(notation.AllNames()...), "how notes are written and typed: %s (default letters)")
	add(c, &n.Tolerance, "tolerance", "CENTS", positive(between(parseCents, 0, 50)), "how far from its target a note is in tune (default 1)")
	listUnder(c, "Notes and tuning")
}

// addNamed defines a flag that takes notes. It is read again once --names, which may come later, is known.
func addNamed[T any](o *options, c *cobra.Command, target *T, name, kind string, parse func(string) (T, error), help string) {
	add(c, target, name, kind, func(text string) (T, error) {
		o.rereadings = append(o.rereadings, func() (err error) {
			if *target, err = parse(o.report.Notation.Names.InLetters(text)); err != nil {
				return usagef("--%s %q: %v", name, text, err)
			}
			return nil
		})
		return parse(notation.Letters.InLetters(text))
	}, help)
}

func parseTarget(text string) (pitch.Note, error) {
	note, err := notation.ParseTarget(text)
	if err == nil && (note < notation.LowestTarget || note > notation.HighestTarget) {
		err = fmt.Errorf("expected a note from %v to %v", notation.LowestTarget, notation.HighestTarget)
	}
	return note, err
}

func parseCents(text string) (float64, error) {
	return units.ParseNumber(strings.TrimRight(strings.ToLower(text), " cents¢"))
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

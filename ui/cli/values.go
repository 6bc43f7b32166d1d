package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/ui/internal/units"
)

// value is a flag that parses its text into a variable.
type value[T any] struct {
	target *T
	parse  func(string) (T, error)
	kind   string // the placeholder in the help
}

func (v value[T]) String() string { return "" } // defaults are worded in each flag's help
func (v value[T]) Type() string   { return v.kind }

func (v value[T]) Set(text string) error {
	parsed, err := v.parse(text)
	if err == nil {
		*v.target = parsed
	}
	return err
}

// add defines the flag --name on a command.
func add[T any](c *cobra.Command, target *T, name, kind string, parse func(string) (T, error), help string) {
	c.Flags().Var(value[T]{target, parse, kind}, name, help)
}

// addChoice defines a flag that takes one of some names, which the shell can complete.
func addChoice[T any](c *cobra.Command, target *T, name, kind string, from choices[T], help string) {
	add(c, target, name, kind, from.parse, strings.Replace(help, "%s", strings.Join(from.names, ", "), 1))
	complete(c, name, from.names)
}

func complete(c *cobra.Command, flag string, names []string) {
	cobra.CheckErr(c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)))
}

// choices are named values. Case, spaces, hyphens and underscores do not count.
type choices[T any] struct {
	names  []string
	values map[string]T
}

func choicesOf[T fmt.Stringer](values ...T) choices[T] {
	c := choices[T]{values: map[string]T{}}
	for _, v := range values {
		c.names = append(c.names, v.String())
		c.values[plain(v.String())] = v
	}
	return c
}

// alias adds other names that people use, each for one of the choices' own.
func (c choices[T]) alias(others map[string]string) choices[T] {
	c.values = maps.Clone(c.values)
	for other, own := range others {
		c.values[plain(other)] = c.values[plain(own)]
	}
	return c
}

func (c choices[T]) parse(text string) (T, error) {
	v, ok := c.values[plain(text)]
	if !ok {
		return v, errors.New("expected one of " + strings.Join(c.names, ", "))
	}
	return v, nil
}

func plain(name string) string {
	return strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(name))
}

// between narrows a parser to the values from lo to hi.
func between[T int | float64](parse func(string) (T, error), lo, hi T) func(string) (T, error) {
	return func(text string) (T, error) {
		v, err := parse(text)
		if err == nil && (v < lo || v > hi) {
			err = fmt.Errorf("must be from %s to %s", units.Rough(float64(lo)), units.Rough(float64(hi)))
		}
		return v, err
	}
}

// positive narrows a parser to the values above 0.
func positive[T int | float64](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (T, error) {
		v, err := parse(text)
		if err == nil && v <= 0 {
			err = errors.New("must be above 0")
		}
		return v, err
	}
}

func parseName(text string) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", errors.New("must not be empty")
	}
	return text, nil
}

func parseRaw(text string) (string, error) { return text, file.CheckEncoding(text) }

func parseCentre(text string) (*float64, error) {
	centre, err := between(units.ParseFreq, -file.MaxCentre, file.MaxCentre)(text)
	return &centre, err
}

func parseChannel(text string) (audio.Channel, error) {
	if c, ok := map[string]audio.Channel{"auto": audio.Auto, "mix": audio.Mix, "left": 1, "l": 1, "right": 2, "r": 2}[plain(text)]; ok {
		return c, nil
	}
	n, err := positive(units.ParseCount)(text)
	if err != nil {
		return 0, errors.New("expected auto, mix, or a channel's number from 1")
	}
	return audio.Channel(n), nil
}

// parseSignal reads a list such as 440.25@-6,1k@-40:fade=12,noise@-90.
func parseSignal(text string) (audio.Signal, error) {
	var s audio.Signal
	for _, item := range splitList(text) {
		if err := addToSignal(&s, item); err != nil {
			return s, fmt.Errorf("in %q: %w; a signal is a list such as 440.25@-6,1k@-40:fade=12,noise@-90", item, err)
		}
	}
	return s, nil
}

func addToSignal(s *audio.Signal, item string) (err error) {
	parts := strings.Split(item, ":")
	what, level, hasLevel := strings.Cut(parts[0], "@")
	isNoise, dbfs := slices.Contains([]string{"noise", "white"}, plain(what)), defaultToneLevel
	if isNoise {
		dbfs = defaultNoiseLevel
	}
	if hasLevel {
		if dbfs, err = between(units.ParseLevel, -400, 100)(level); err != nil {
			return err
		}
	}
	tone := audio.Tone{Amp: math.Pow(10, dbfs/20)}
	if isNoise && len(parts) > 1 {
		return errors.New("only a tone can fade or glide")
	} else if isNoise {
		s.Noise = math.Hypot(s.Noise, tone.Amp/math.Sqrt2)
		return nil
	}
	tone.Freq, err = positive(units.ParseFreq)(what)
	for _, change := range parts[1:] {
		err = cmp.Or(err, changeTone(&tone, change))
	}
	s.Tones = append(s.Tones, tone)
	return err
}

// changeTone reads fade=DB, glide=HZ or every=TIME. The first two are for a second.
func changeTone(tone *audio.Tone, change string) (err error) {
	name, value, _ := strings.Cut(change, "=")
	perSecond := strings.TrimSuffix(strings.TrimSpace(value), "/s")
	switch plain(name) {
	case "fade", "decay":
		tone.Decay, err = between(units.ParseLevel, -1e6, 1e6)(perSecond)
	case "glide":
		tone.Glide, err = between(units.ParseFreq, -1e12, 1e12)(perSecond)
	case "every":
		tone.Every, err = positive(between(units.ParseTime, 0, maxSeconds))(value)
	default:
		err = errors.New("after a colon, expected fade=DB, glide=HZ or every=TIME")
	}
	return err
}

// The levels, in dBFS, of a signal's items that give none.
const (
	defaultToneLevel  = -6.0
	defaultNoiseLevel = -60.0
)

// listOf parses a list of values, and keeps the first of any that are alike.
func listOf[T comparable](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) (values []T, err error) {
		for _, item := range splitList(text) {
			v, err := parse(item)
			if err != nil {
				return nil, fmt.Errorf("in %q: %w", item, err)
			}
			if !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
		return values, nil
	}
}

// splitList splits at commas, which in a list are never decimal.
func splitList(text string) []string {
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

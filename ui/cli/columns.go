package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"finetone/audio"
)

// channelChoice is what --channel says: a channel, or a name that only an input can make one of.
type channelChoice struct {
	channel audio.Channel
	name    string // "" for a number
	named   bool   // it can be nothing but a column's name
	all     bool   // each channel in turn
}

func parseChannelChoice(text string) (channelChoice, error) {
	channel, err := parseChannel(text)
	switch {
	case plain(text) == "all":
		return channelChoice{all: true}, nil
	case !strings.ContainsFunc(text, unicode.IsLetter) || err == nil && channel < 1:
		return channelChoice{channel: channel}, err
	case err != nil:
		return channelChoice{name: text, named: true}, nil
	}
	return channelChoice{channel: channel, name: text}, nil // such as "r", which a column may be called
}

// in is the channel of an input that was chosen. A name may be any part of one column's.
func (c channelChoice) in(info audio.Info) (audio.Channel, error) {
	var columns []audio.Column
	if info.Signals != nil && c.name != "" {
		columns = *info.Signals
	}
	tests := []func(audio.Column) bool{
		func(col audio.Column) bool { return col.Name == c.name },
		func(col audio.Column) bool {
			return slices.Contains([]string{plain(col.Name), plain(col.Name + "(" + col.Unit + ")"), plain(col.Name + "[" + col.Unit + "]")}, plain(c.name))
		},
		func(col audio.Column) bool {
			return c.named && slices.Contains(strings.Fields(strings.ToLower(col.Name)), strings.ToLower(c.name))
		},
		func(col audio.Column) bool { return c.named && strings.Contains(plain(col.Name), plain(c.name)) },
	}
	for _, matches := range tests {
		i := slices.IndexFunc(columns, matches)
		if i >= 0 && slices.ContainsFunc(columns[i+1:], matches) {
			return 0, usagef("--channel %q fits several columns; it has %s", c.name, listColumns(columns))
		} else if i >= 0 {
			return audio.Channel(i + 1), nil
		}
	}
	switch {
	case !c.named:
		return c.channel, nil
	case columns == nil:
		return 0, usagef("--channel %q: its channels have no names; expected auto, mix, or a number from 1", c.name)
	}
	return 0, usagef("--channel %q is none of its columns: %s", c.name, listColumns(columns))
}

func listColumns(columns []audio.Column) string {
	items := make([]string, len(columns))
	for i, column := range columns {
		items[i] = fmt.Sprintf("%d %q", i+1, column.Name)
	}
	return strings.Join(items, ", ")
}

// fitToFile settles --channel for a file that has been opened, and refuses what it has no use for.
func (o *options) fitToFile(info audio.Info) (err error) {
	if o.given("rate") && !o.given("raw") && !info.IQ && info.Format != "text" {
		return usagef("--rate is for --raw, a capture, a device or a signal; this file has its own")
	}
	o.channel, err = o.choice.in(info)
	if o.channel == audio.Mix && info.Signals != nil {
		for _, column := range *info.Signals {
			if first := (*info.Signals)[0]; column.Unit != first.Unit {
				return usagef("--channel mix would add %s to %s; choose one of %s", column.Unit, first.Unit, listColumns(*info.Signals))
			}
		}
	}
	return err
}

package mic

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

type server int

const (
	noServer server = iota
	pulseAudio
	pipeWire
)

// route is where one of ALSA's devices leads.
type route struct {
	server  server
	address string // of the server; "" is the usual one
	source  string // "" is the server's default
}

// sourceFormat is what a sound server's source really has. What is not known is 0.
type sourceFormat struct {
	channels int
	rate     float64 // at which the server carries it
	cardRate float64 // of the card behind it
}

// ask learns the source's format from the server's own program, since ALSA's plug-ins do not
// pass it on. The server may take on the rate that is wished.
func (r route) ask(wished float64) sourceFormat {
	switch r.server {
	case pulseAudio:
		pactl := func(args ...string) string {
			if r.address != "" {
				args = slices.Insert(args, 0, "--server="+r.address)
			}
			return string(output("pactl", args...))
		}
		source := cmp.Or(r.source, os.Getenv("PULSE_SOURCE"))
		if source == "" {
			_, rest, _ := strings.Cut(pactl("info"), "\nDefault Source: ")
			source, _, _ = strings.Cut(rest, "\n")
		}
		if source != "" {
			return pulseFormat(pactl("list", "short", "sources"), source)
		}
	case pipeWire:
		args := []string{"--no-colors"}
		if r.address != "" {
			args = append(args, "--remote="+r.address)
		}
		return pipeWireFormat(output("pw-dump", args...), cmp.Or(os.Getenv("PIPEWIRE_NODE"), r.source), wished)
	case noServer:
	}
	return sourceFormat{}
}

// askPatience is how long a server gets to answer. It takes some tens of milliseconds.
const askPatience = 2 * time.Second

// output is what a program prints, or nothing if it is missing or fails.
func output(program string, args ...string) []byte {
	ctx, cancel := context.WithTimeout(context.Background(), askPatience)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), "LC_ALL=C")
	text, err := cmd.Output()
	if err != nil {
		return nil
	}
	return text
}

// pulseFormat finds a source, by number or name, among lines such as "0⇥name⇥driver⇥s16le 2ch 48000Hz⇥IDLE".
func pulseFormat(list, source string) sourceFormat {
	for line := range strings.Lines(list) {
		fields := strings.Split(line, "\t")
		if len(fields) < 4 || !slices.Contains(fields[:2], source) {
			continue
		}
		var encoding string
		var f sourceFormat
		if _, err := fmt.Sscanf(fields[3], "%s %dch %gHz", &encoding, &f.channels, &f.rate); err == nil {
			return f
		}
	}
	return sourceFormat{}
}

// pipeWireObject is the little that is needed of an entry in pw-dump's list. A field that
// is raw has values of several types.
type pipeWireObject struct {
	ID   int
	Info struct {
		Props struct {
			Name      string          `json:"node.name"`
			Serial    json.RawMessage `json:"object.serial"`
			Node      json.RawMessage `json:"node.id"`
			Direction string          `json:"port.direction"`
		}
		Params struct {
			Format, EnumFormat []struct{ Rate json.RawMessage }
		}
	}
	Metadata []struct {
		Key   string
		Value json.RawMessage
	}
}

// pipeWireFormat finds a source, by number or name, or the default one, in what pw-dump prints.
func pipeWireFormat(dump []byte, source string, wished float64) (f sourceFormat) {
	var objects []pipeWireObject
	_ = json.Unmarshal(dump, &objects) // a field of another type is skipped, and the rest are read
	settings := map[string]json.RawMessage{}
	for _, object := range objects {
		for _, entry := range object.Metadata {
			settings[entry.Key] = entry.Value
		}
	}
	if source == "" || source == "-1" {
		var preferred struct{ Name string }
		if json.Unmarshal(settings["default.audio.source"], &preferred) != nil {
			return f
		}
		source = preferred.Name
	}
	i := slices.IndexFunc(objects, func(o pipeWireObject) bool {
		p := o.Info.Props
		return p.Name != "" && (p.Name == source || string(p.Serial) == source || strconv.Itoa(o.ID) == source)
	})
	if i < 0 {
		return f
	}
	for _, port := range objects {
		if p := port.Info.Props; p.Direction == "out" && string(p.Node) == strconv.Itoa(objects[i].ID) {
			f.channels++
		}
	}
	f.rate = firstNumber(settings["clock.rate"])
	if slices.Contains(numbers(settings["clock.allowed-rates"]), wished) {
		f.rate = wished
	}
	f.rate = cmp.Or(firstNumber(settings["clock.force-rate"]), f.rate)
	highest := 0.0
	for _, format := range objects[i].Info.Params.EnumFormat {
		highest = slices.Max(append(numbers(format.Rate), highest))
	}
	if highest < f.rate {
		f.cardRate = highest
	}
	for _, format := range objects[i].Info.Params.Format { // only a source that is in use has one
		f.cardRate = firstNumber(format.Rate)
	}
	return f
}

// numbers is the whole numbers in a value, which may be a number, a list or the text of one.
func numbers(value json.RawMessage) (found []float64) {
	for digits := range strings.FieldsFuncSeq(string(value), func(c rune) bool { return c < '0' || c > '9' }) {
		if n, err := strconv.ParseFloat(digits, 64); err == nil {
			found = append(found, n)
		}
	}
	return found
}

func firstNumber(value json.RawMessage) float64 { return append(numbers(value), 0)[0] }

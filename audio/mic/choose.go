package mic

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// choose finds the one device that query means.
func choose(devices []Device, query string) (Device, error) {
	query = strings.ToLower(strings.TrimSpace(query))
	if len(devices) == 0 {
		return Device{}, ErrNoDevice
	}
	if query == "" || query == "default" {
		return devices[max(0, slices.IndexFunc(devices, func(d Device) bool { return d.Default }))], nil
	}
	// A card's number may have changed since its name was noted.
	card, _, _ := strings.Cut(query, hardwareMark)
	_, notNumber := strconv.Atoi(query)
	for _, matches := range []func(d Device, name string) bool{
		func(d Device, _ string) bool { return strconv.Itoa(d.Index) == query },
		func(_ Device, name string) bool { return name == query },
		// A short number is a mistyped index, not the 1 in "hw:1,0".
		func(_ Device, name string) bool {
			return (notNumber != nil || len(query) > 2) && strings.Contains(name, query)
		},
		func(_ Device, name string) bool { return strings.HasPrefix(name, card+hardwareMark) },
	} {
		found := slices.DeleteFunc(slices.Clone(devices), func(d Device) bool { return !matches(d, strings.ToLower(d.Name)) })
		// The same name twice is one device through two audio systems.
		if len(found) > 0 && !slices.ContainsFunc(found, func(d Device) bool { return d.Name != found[0].Name }) {
			return found[0], nil
		}
		if len(found) > 0 {
			return Device{}, fmt.Errorf("%q could be any of %s", query, listed(found))
		}
	}
	return Device{}, fmt.Errorf("no input matches %q; the inputs are %s", query, listed(devices))
}

// identity is how a device that was open is known again.
type identity struct {
	name   string
	others []Device // all that were there with it
}

// among finds the same device, and none that only resembles it. An ALSA card that is
// plugged in again may have another number, but is none of those that were there before.
func (id identity) among(devices []Device) (Device, error) {
	card, _, _ := strings.Cut(id.name, hardwareMark)
	i := slices.IndexFunc(devices, func(d Device) bool { return d.Name == id.name })
	if i < 0 {
		i = slices.IndexFunc(devices, func(d Device) bool {
			return strings.HasPrefix(d.Name, card+hardwareMark) && !slices.ContainsFunc(id.others, func(o Device) bool { return o.Name == d.Name })
		})
	}
	if i < 0 {
		return Device{}, fmt.Errorf("%q is no longer there", id.name)
	}
	return devices[i], nil
}

// hardwareMark is in the name of an ALSA device that is a sound card.
const hardwareMark = " (hw:"

func listed(devices []Device) string {
	names := make([]string, len(devices))
	for i, d := range devices {
		names[i] = fmt.Sprintf("%d %q", d.Index, d.Name)
	}
	return strings.Join(names, ", ")
}

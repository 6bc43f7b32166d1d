package report

import (
	"strconv"

	"finetone/ui/internal/units"
)

// Device is an input that can be captured from.
type Device struct {
	Index      int
	Name, Host string
	Channels   int
	Rate       float64
	Default    bool
}

// Devices appends a list of devices.
func Devices(dst []byte, f Format, devices []Device) []byte {
	if f != Table {
		return records(dst, f, devices, func(r *record, d Device) {
			r.integer("index", int64(d.Index))
			r.word("name", d.Name)
			r.word("host", d.Host)
			r.integer("channels", int64(d.Channels))
			r.number("rate", d.Rate)
			if r.name("default") {
				r.text = strconv.AppendBool(r.text, d.Default)
			}
		})
	}
	if len(devices) == 0 {
		return dst
	}
	t := table{columns: []column{{"index", right}, {"channels", right}, {"rate", right}, {"system", left}, {"name", left}}}
	for _, d := range devices {
		name := units.Printable(d.Name)
		if d.Default {
			name += "  (default)"
		}
		t.add(strconv.Itoa(d.Index), strconv.Itoa(d.Channels), units.Rate(d.Rate), units.Printable(d.Host), name)
	}
	return t.appendTo(dst)
}

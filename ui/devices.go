package ui

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// deviceList chooses an input. It looks for devices each time that it opens, and on a key.
type deviceList struct {
	list
	devices []report.Device
	looking bool
}

// devicesFound is the result of looking.
type devicesFound struct {
	devices []report.Device
	err     error
}

var refreshKey = key.NewBinding(key.WithKeys("r", "R", "f5"))

func (m *model) openDevices() {
	d := &deviceList{list: list{placeholder: "looking for inputs…"}}
	m.overlay = d
	d.refresh(m)
}

// refresh starts a search unless one is under way, whose result then serves.
func (d *deviceList) refresh(m *model) {
	d.looking = true
	if m.searching {
		return
	}
	m.searching = true
	find := m.findDevices
	m.later(func() tea.Msg {
		devices, err := find()
		return devicesFound{devices, err}
	})
}

func (m *model) receiveDevices(found devicesFound) {
	m.searching = false
	d, ok := m.overlay.(*deviceList)
	if !ok {
		return
	}
	focus := m.ctx.Now().Info.Name
	if d.at < len(d.devices) {
		focus = d.devices[d.at].Name
	}
	*d = deviceList{list: list{placeholder: "No input device was found. Plug one in, and press r."}, devices: found.devices}
	if found.err != nil {
		d.placeholder = found.err.Error()
	}
	for _, device := range found.devices {
		r := row{name: device.Name, detail: fmt.Sprintf("%s, %d ch, %s", device.Host, device.Channels, units.Rate(device.Rate))}
		if m.ctx.Now().Info.Live && device.Name == m.ctx.Now().Info.Name {
			r.name, r.ink = r.name+"  (in use)", chart.Good
		}
		d.rows = append(d.rows, r)
	}
	d.moveTo(slices.IndexFunc(d.devices, func(device report.Device) bool { return device.Name == focus }))
}

func (d *deviceList) draw(m *model, screen chart.Area) {
	title := "Input devices"
	if d.looking {
		title += ", looking…"
	}
	keys := []chart.Phrase{view.KeyHint("enter", "use"), view.KeyHint("r", "refresh"), view.KeyHint("esc", "close")}
	d.list.draw(m, screen, title, keys, func() { d.choose(m) })
}

func (d *deviceList) key(m *model, k tea.KeyMsg) {
	switch {
	case d.move(k):
	case key.Matches(k, chooseKey):
		d.choose(m)
	case key.Matches(k, refreshKey):
		d.refresh(m)
	case key.Matches(k, closeKey, devicesKey):
		m.overlay = nil
	}
}

// choose asks by name, since indices change as devices come and go. Only a device that
// two audio systems offer needs its index.
func (d *deviceList) choose(m *model) {
	if len(d.devices) == 0 {
		m.ctx.Say("there is no device to choose")
		return
	}
	chosen := d.devices[d.at]
	if slices.ContainsFunc(d.devices[:d.at], func(other report.Device) bool { return other.Name == chosen.Name }) {
		chosen.Name = strconv.Itoa(chosen.Index)
	}
	m.switchSource(engine.PlayDevice{Name: chosen.Name})
}

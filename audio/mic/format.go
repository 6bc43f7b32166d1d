package mic

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"finetone/audio"
)

// PortAudio's names for audio systems.
const (
	alsaHost = "ALSA"
	jackHost = "JACK Audio Connection Kit"
)

// serverRate is what most sound servers run at. ALSA's plug-ins take any rate, and so
// PortAudio calls its own first guess, 44100 Hz, their default.
const serverRate = 48000

// isPlugIn reports whether a device is a sound server or another of ALSA's plug-ins. These
// claim 32 channels or more, and mix or invent those that they are asked for.
func isPlugIn(d Device) bool {
	return d.Channels >= 32 && d.Host == alsaHost && !strings.Contains(d.Name, hardwareMark)
}

// channelsToTry is the channel counts to open a device with, best first.
func channelsToTry(d Device, needed int) []int {
	best := d.Channels
	if isPlugIn(d) {
		best = max(2, needed)
	}
	counts := []int{best, needed, 2, 1}
	counts = slices.DeleteFunc(counts, func(n int) bool { return n < max(1, needed) || n > d.Channels })
	return slices.Compact(counts)
}

// ratesToTry is the rates to ask of a device, best first. Some refuse the very rate
// that they call their own.
func ratesToTry(d Device, asked float64) []float64 {
	own := d.Rate
	if isPlugIn(d) {
		own = serverRate
	}
	rates := []float64{asked, own, d.Rate, 48000, 44100, 96000, 32000, 22050, 16000, 8000}
	return slices.Compact(slices.DeleteFunc(rates, func(r float64) bool { return r <= 0 }))
}

// latencyFor is the latency in seconds to ask of a host, so that it delivers at every poll
// and yet buffers as much as it can.
func latencyFor(host string, rate float64) float64 {
	const block = 0.02 // seconds
	switch host {
	case alsaHost:
		// Four periods, each a power of two, so that PipeWire's cycle is the period.
		return (4*math.Exp2(math.Round(math.Log2(block*rate))) + 0.5) / rate
	case "MME", "Windows DirectSound", "Windows WASAPI": // these too deliver it in four parts or more
		return 5 * block
	}
	return block // Core Audio and WDM-KS deliver it whole
}

// withSources gives the devices of sound servers the channels and the rate of their sources.
func (o *owner) withSources(devices []Device) []Device {
	devices = slices.Clone(devices)
	known := map[route]sourceFormat{}
	for i, d := range devices {
		r := o.system.route(d)
		if _, asked := known[r]; !asked {
			known[r] = r.ask(serverRate)
		}
		devices[i].Channels = cmp.Or(known[r].channels, d.Channels)
		devices[i].Rate = cmp.Or(known[r].rate, ratesToTry(d, 0)[0])
	}
	return devices
}

// activate opens the device that options mean, as the source s.
func (o *owner) activate(s *source, devices []Device, options Options) error {
	d, err := choose(devices, options.Device)
	if options.Device != "" && options.Device == o.last.name {
		d, err = o.last.among(devices)
	}
	if err != nil {
		return err
	}
	r := o.system.route(d)
	own := r.ask(cmp.Or(options.Rate, serverRate))
	opened, err := o.openSource(d, r, &own, options)
	if err != nil {
		return err
	}
	o.end(fmt.Errorf("%w: another was opened", ErrLost))
	s.device, s.askedRate, s.delivery = d, opened.asked, deliveryOf(d, r)
	s.info = audio.Info{
		Name: d.Name, Format: "device", Rate: opened.rate(), Channels: opened.channels,
		Samples: audio.Unknown, Ceiling: 1 - 0x1p-15, Live: true,
	}
	s.timeline, s.warning = newTimeline(s.info, s.delivery), formatWarning(s.info, options.Rate, own)
	o.active, o.stream, o.watch, o.last = s, opened.stream, watch{}, identity{d.Name, devices}
	return nil
}

// openSource opens a device in its source's own format, as far as that is known and wished.
func (o *owner) openSource(d Device, r route, own *sourceFormat, options Options) (opening, error) {
	rates, counts := ratesToTry(d, options.Rate), channelsToTry(d, min(options.Channel, d.Channels))
	if own.channels > 0 {
		counts = slices.Insert(counts, 0, own.channels)
	}
	if options.Rate == 0 && own.rate > 0 && r.server == pipeWire {
		rates = slices.Insert(rates, 0, own.rate)
	}
	opened, err := o.openFirst(d, rates, counts)
	if err != nil || r.server != pulseAudio || own.rate == 0 || own.rate == opened.asked {
		return opened, err
	}
	// An idle source of PulseAudio's may take on the rate of its first stream. Such a trial is
	// not for PipeWire, where a stream that is closed at once can leave the next one silent.
	*own = r.ask(opened.asked)
	if options.Rate > 0 || own.rate == 0 || own.rate == opened.asked {
		return opened, nil
	}
	opened.close()
	return o.openFirst(d, slices.Insert(rates, 0, own.rate), counts)
}

// opening is a stream, and what it was opened with.
type opening struct {
	stream
	asked    float64
	channels int
}

// openFirst opens a device in the first format that it takes.
func (o *owner) openFirst(d Device, rates []float64, counts []int) (opening, error) {
	var firstErr error
	for _, rate := range rates {
		for _, channels := range counts {
			stream, err := o.system.open(d, channels, rate)
			if err == nil {
				return opening{stream, rate, channels}, nil
			}
			firstErr = cmp.Or(firstErr, err)
		}
	}
	return opening{}, fmt.Errorf("%s does not open (%w); is another program using it?", d.Name, firstErr)
}

// formatWarning tells how a stream differs from what the user wished or the source has, or is nil.
func formatWarning(info audio.Info, wished float64, own sourceFormat) *audio.Warning {
	var texts []string
	differs := func(rate float64) bool { return rate > 0 && math.Abs(info.Rate-rate) >= 1 }
	if differs(wished) {
		texts = append(texts, fmt.Sprintf("runs at %g Hz, not the %g Hz asked for", info.Rate, wished))
	}
	if from := cmp.Or(own.cardRate, own.rate); differs(from) {
		texts = append(texts, fmt.Sprintf("is resampled by the sound server from %g Hz to %g Hz", from, info.Rate))
	}
	if own.channels > 0 && own.channels != info.Channels {
		texts = append(texts, fmt.Sprintf("is mixed by the sound server from %d channels to %d", own.channels, info.Channels))
	}
	if texts == nil {
		return nil
	}
	return &audio.Warning{Text: strings.Join(texts, "; ")}
}

package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/dsp"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// options are the flags' values. A zero stands for a default that depends on the input.
type options struct {
	rereadings []func() error // of the flags that take notes

	given func(flag string) bool

	device          string
	demo            bool
	signal          audio.Signal
	rate            float64
	raw             file.Raw      // without Rate
	stream          int           // from 1
	channel         audio.Channel // what choice comes to for the input in hand
	choice          channelChoice
	ofFile          bool // the flags speak of a file, and not of a device
	iq              bool
	centre          *float64 // Hz
	start, duration float64  // seconds
	clock           float64  // ppm

	settings dsp.Settings // without Rate
	a        float64
	hop      int

	report report.Options
}

func defaultOptions() options {
	o := options{settings: dsp.DefaultSettings(0), report: report.Options{Notation: notation.Default()}}
	o.settings.Size = 0
	return o
}

// maxSeconds keeps a time's sample number within int64 at any rate.
const maxSeconds = 1e9

func (o *options) addInputFlags(c *cobra.Command) {
	add(c, &o.device, "device", "D", parseName, "the microphone: an index, part of a name, or default")
	c.Flags().BoolVar(&o.demo, "demo", false, "use the demo signal")
	add(c, &o.signal, "signal", "S", parseSignal, "generate Hz@dBFS items, as in 440.25@-6,1k@-40:fade=12:glide=3,noise@-90")
	add(c, &o.choice, "channel", "C", parseChannelChoice, "1, 2, ..., a column's name, mix, all (for analyze), or auto: the loudest when sound starts (default)")
	add(c, &o.stream, "stream", "N", positive(units.ParseCount), "which audio track of a file, or which tuning of a SigMF recording (default 1)")
	add(c, &o.start, "start", "TIME", between(units.ParseTime, 0, maxSeconds), "where to begin, as in 90, 1.5s, 250ms or 1:30")
	add(c, &o.duration, "duration", "TIME", positive(between(units.ParseTime, 0, maxSeconds)), "how much to read")
	add(c, &o.clock, "clock", "PPM", between(units.ParsePPM, -maxClockPPM, maxClockPPM), "correct for a recorder whose clock runs this much fast; see calibrate")
	listUnder(c, "Input")

	add(c, &o.rate, "rate", "HZ", between(units.ParseFreq, file.MinRate, file.MaxRate), "the sample rate of --raw, a capture or a signal, or one to ask a device for")
	add(c, &o.raw.Encoding, "raw", "FMT", parseRaw, "read bare samples: u8, s16le, s24le, s32le, f32le, f64le, alaw, ...; I/Q: cu8, cs8, cs16, cf32")
	add(c, &o.raw.Channels, "channels", "N", between(units.ParseCount, 1, file.MaxChannels), "the channels of --raw (default 1)")
	c.Flags().BoolVar(&o.iq, "iq", false, "take a file's two channels as I and Q; --iq=false takes them as sound")
	add(c, &o.centre, "centre", "HZ", parseCentre, "the frequency at the middle of an I/Q recording (default: the file's, or 0)")
	add(c, &o.centre, "center", "HZ", parseCentre, "")
	c.Flags().Lookup("center").Hidden = true
	listUnder(c, "Bare samples, captures and radio")
}

var (
	namedWindows = []dsp.Window{{A: dsp.Rect}, {A: dsp.Hamming}, {A: dsp.Hann}, {Shape: dsp.BlackmanHarris}, {Shape: dsp.Gaussian}}
	windows      = choicesOf(namedWindows...).alias(map[string]string{
		"rectangular": "rect", "rectangle": "rect", "boxcar": "rect", "none": "rect", "hanning": "hann", "bh": "blackman-harris", "gauss": "gaussian",
	})
	estimators = choicesOf(dsp.Estimators()...).alias(map[string]string{"parabolic": "quadratic"})
	formats    = choicesOf(report.Table, report.CSV, report.JSON).alias(map[string]string{"jsonl": "json", "ndjson": "json", "text": "table"})
)

const tonesHeading = "Tones to report"

func (o *options) addAnalysisFlags(c *cobra.Command) {
	s := &o.settings
	add(c, &s.Size, "size", "N", between(units.ParseCount, dsp.MinSize, dsp.MaxSize), "samples per frame (default: the power of two nearest rate/6)")
	add(c, &o.hop, "hop", "N", positive(units.ParseCount), "samples between frames (default: size/4)")
	c.Flags().VarP(value[float64]{&o.a, between(units.ParseNumber, 0, 1), "X"}, "a", "a", "the window parameter, from 0 (rectangular) to 1 (Hann, the default)")
	addChoice(c, &s.Window, "window", "W", windows, "%s (default hann)")
	add(c, &s.Pad, "pad", "P", between(units.ParseCount, 1, dsp.MaxPad), "the zero-padding factor, from 1 (default) to 16")
	addChoice(c, &s.Estimator, "estimator", "E", estimators, "%s (default ratio)")
	addChoice(c, &s.Phase, "phase", "M", choicesOf(dsp.LinearPhase, dsp.QuadraticPhase, dsp.ComplexPhase), "how quadratic interpolates phase: %s (default linear)")
	listUnder(c, "Frames and estimators")

	add(c, &s.Peaks, "peaks", "K", between(units.ParseCount, 1, dsp.MaxPeaks), "the most tones in a frame (default 8)")
	add(c, &s.Threshold, "threshold", "DB", units.ParseLevel, "the least level of a tone, in dBFS (default -130)")
	add(c, &s.MinFreq, "min-freq", "HZ", units.ParseFreq, "the lowest tone to report")
	add(c, &s.MaxFreq, "max-freq", "HZ", units.ParseFreq, "the highest tone to report")
	add(c, &o.report.Reference, "reference", "HZ", units.ParseFreq, "a nominal frequency, to show the offset from in Hz and ppm")
	listUnder(c, tonesHeading)
}

func (o *options) addDistortionFlag(c *cobra.Command) {
	c.Flags().BoolVar(&o.settings.Distortion, "distortion", false, "add the strongest tone's SINAD, SNR, THD, SFDR and ENOB")
	listUnder(c, tonesHeading)
}

// maxRange is more decibels than lie between any two levels.
const maxRange = 1000

func addRangeFlag(c *cobra.Command, decibels *float64) {
	add(c, decibels, "range", "DB", positive(between(units.ParseLevel, 0, maxRange)), "how many decibels a picture spans (default: to fit the sound)")
}

func (o *options) addFormatFlag(c *cobra.Command) {
	addChoice(c, &o.report.Format, "format", "F", formats, "%s (an object per line; default table)")
}

// check refuses flags that contradict each other or the arguments, and settles the window.
func (o *options) check(paths []string) error {
	sources := slices.DeleteFunc([]string{"--device", "--demo", "--signal"}, func(flag string) bool { return !o.given(flag[2:]) })
	if len(paths) > 0 {
		sources = append(sources, "a file")
	}
	o.channel, o.ofFile = o.choice.channel, len(paths) > 0
	o.report.Notation.FixedA4 = o.given("a4")
	s := &o.settings
	switch {
	case len(sources) > 1:
		return usagef("%s and %s are two inputs; give one", sources[0], sources[1])
	case len(paths) == 0 && o.choice.named:
		return usagef("--channel %q: only a capture has names; expected auto, mix, or a number from 1", o.choice.name)
	case o.given("channels") && !o.given("raw"):
		return usagef("--channels is for --raw; --channel picks one of an input's own")
	case o.given("stream") && (len(paths) == 0 || o.given("raw")):
		return usagef("--stream picks an audio track of a file with a header; --channel picks a channel of any input")
	case o.given("raw") && len(paths) == 0:
		return usagef("--raw needs a file, or - for standard input")
	case (o.iq || o.centre != nil) && len(paths) == 0:
		return usagef("--iq and --centre need a file, or - for standard input")
	case o.given("raw") && !o.given("rate") && !o.mayTellRate(paths):
		return usagef("--raw needs --rate, since bare samples do not tell theirs")
	case o.given("clock") && (o.demo || o.given("signal")):
		return usagef("--clock is for a device or a file; a generated signal is exact")
	case s.MaxFreq > 0 && s.MinFreq >= s.MaxFreq:
		return usagef("--min-freq %g must be below --max-freq %g", s.MinFreq, s.MaxFreq)
	case o.given("a") && o.given("window") && s.Window != dsp.Window{A: o.a}:
		return usagef("-a %g and --window %v are two windows; give one", o.a, s.Window)
	case o.given("a"):
		s.Window = dsp.Window{A: o.a}
	}
	o.keepGivenDefaults()
	o.report.Distortion = s.Distortion
	o.report.Pitch = o.report.Pitch || o.given("instrument") || o.given("target")
	o.report.Notation.Locked = o.given("target")
	for _, reread := range o.rereadings {
		if err := reread(); err != nil {
			return err
		}
	}
	return checkPadding(s.Size, s.Pad)
}

func checkPadding(size, pad int) error {
	if size*pad > dsp.MaxSize {
		return usagef("--size %d times --pad %d is over %d; use --pad %d at most", size, pad, dsp.MaxSize, dsp.MaxSize/size)
	}
	return nil
}

// checkAgainst refuses flags that make no sense for a source.
func (o *options) checkAgainst(info audio.Info) error {
	if err := o.checkBand(info); err != nil {
		return err
	}
	if int(o.channel) > info.Channels {
		return usagef("--channel %d is past the last: it has %s", o.channel, units.Count(info.Channels, "channel"))
	}
	return nil
}

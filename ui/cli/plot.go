package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// plotView is a picture that plot can draw.
type plotView struct {
	name string
	draw func(*plotting, context.Context) (picture.Figure, error)
}

func (v plotView) String() string { return v.name }

// plotting is one run of the plot command.
type plotting struct {
	*app
	view   plotView
	output string
	linear bool

	in   *measure.Input
	read measure.Totals // once it has been
}

func (a *app) plotCommand() *cobra.Command {
	views := []plotView{
		{"spectrum", (*plotting).spectrum}, {"selectivity", (*plotting).selectivity},
		{"spectrogram", (*plotting).spectrogram}, {"track", (*plotting).track}, {"wave", (*plotting).wave},
	}
	p := &plotting{app: a, view: views[0]}
	c := &cobra.Command{
		Use:   "plot [FILE | -] -o OUT",
		Short: "Draw a view as PNG or SVG",
		Long: `Draw an input as a PNG or SVG figure, by the ending of OUT.

  spectrum     the mean over the input, with the summary's tones labelled
  selectivity  the strongest peak's lines and curve, in the frame that measures it best
  spectrogram  level against time and frequency
  track        frequency and level against time, of the strongest tone or that at --reference
  wave         the waveform: its envelope, or its samples if there are few`,
		Example: `  finetone plot take.wav -o spectrum.png
  finetone plot take.wav --view track --max-freq 60 -o drift.svg`,
		Args: cobra.MaximumNArgs(1),
		RunE: a.runner(p.run),
	}
	addOutputFlag(c, &p.output)
	addChoice(c, &p.view, "view", "V", choicesOf(views...), "%s (default spectrum)")
	c.Flags().BoolVar(&p.linear, "linear", false, "use a linear frequency axis")
	listUnder(c, "Picture")
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	return c
}

func addOutputFlag(c *cobra.Command, path *string) {
	parse := func(path string) (string, error) {
		_, err := picture.FormatOf(path)
		return path, err
	}
	c.Flags().VarP(value[string]{path, parse, "OUT"}, "output", "o", "the picture to write, ending in .png or .svg")
}

func (p *plotting) run(paths []string) error {
	if p.output == "" {
		return usagef("plot needs -o and a name that ends in .png or .svg")
	}
	if len(paths) > 0 && p.isInput(paths[0]) {
		return usagef("-o %s is the input itself; give another name", p.output)
	}
	ctx, stop := interruptible()
	defer stop()
	defer p.console.clearProgress()
	var figure picture.Figure
	err := p.withInput(ctx, first(paths), summarySeconds, func(in *measure.Input) (err error) {
		p.in = in
		figure, err = p.view.draw(p, ctx)
		figure.Title = in.Info.Name + ": " + p.view.name + figure.Title
		figure.Subtitle = describe(in, p.read).Conditions()
		return err
	})
	if err != nil {
		return err
	}
	return writeFigure(p.output, figure)
}

// isInput reports whether the output is the file at path, under whatever name.
func (p *plotting) isInput(path string) bool {
	input, err := os.Stat(path)
	if f, ok := p.stdin.(*os.File); ok && path == stdinName {
		input, err = f.Stat()
	}
	output, outputErr := os.Stat(p.output)
	return err == nil && outputErr == nil && os.SameFile(input, output)
}

func writeFigure(path string, figure picture.Figure) error {
	var content bytes.Buffer
	format, err := picture.FormatOf(path)
	if err == nil {
		err = figure.Encode(&content, format)
	}
	if err == nil {
		err = report.Replace(path, content.Bytes())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// finish notes how the reading of the input went, and returns why no picture can be made of it.
func (p *plotting) finish(read measure.Totals, err error) error {
	p.read = read
	if size := p.in.Settings.Size; read.Samples < int64(size) {
		per := p.scale().PerSample()
		return fmt.Errorf("has %d samples there, too few for a frame of %d", read.Samples/int64(per), size/per)
	}
	return err
}

// scale is the input's, once it has been read.
func (p *plotting) scale() units.Scale { return units.ScaleOf(p.in.Info, p.read.Channel) }

// time is the stretch that was read.
func (p *plotting) time() chart.Axis {
	return chart.Axis{Lo: p.in.Seconds(p.in.From), Hi: p.in.Seconds(p.in.From + p.read.Samples)}
}

func (p *plotting) spectrum(ctx context.Context) (picture.Figure, error) {
	summary, err := measure.Summing{Power: true, Progress: p.progressOf(p.in)}.Run(ctx, p.in)
	if err := p.finish(summary.Totals, err); err != nil {
		return picture.Figure{}, err
	}
	s, lowest := p.in.Settings, 0.0
	marks := picture.MarksOf(p.scale(), summary, s)
	for _, m := range marks {
		if m.At > 0 {
			lowest = min(cmp.Or(lowest, m.At), m.At)
		}
	}
	return picture.Spectrum(p.scale(), chart.FreqAxis(p.scale(), s, !p.linear, lowest), summary.Power, s.BinWidth()/float64(s.Pad), marks), nil
}

func (p *plotting) wave(ctx context.Context) (picture.Figure, error) {
	progress := p.progressOf(p.in)
	envelope, read, err := p.in.Envelope(ctx, picture.Columns, func(read measure.Totals, _ func() *survey.Envelope) { progress(read) })
	p.read = read
	if err == nil && read.Samples == 0 {
		err = errors.New("has no samples there")
	}
	if err != nil {
		return picture.Figure{}, err
	}
	return picture.Wave(p.scale(), p.time(), envelope, nil), nil
}

var errNoTone = errors.New("has no tone to draw")

func (p *plotting) selectivity(ctx context.Context) (picture.Figure, error) {
	best, read, err := p.in.BestCloseUp(ctx, p.progressOf(p.in))
	if err := p.finish(read, err); err != nil || best.Peak.Amp == 0 {
		return picture.Figure{}, cmp.Or(err, errNoTone)
	}
	figure := picture.Selectivity(p.scale(), p.in.Settings, best.Peak, best.Detail)
	figure.Title = " at " + p.scale().Moment(best.Time, 3)
	return figure, nil
}

func (p *plotting) survey(ctx context.Context, tracked bool) (*survey.Survey, error) {
	progress := p.progressOf(p.in)
	s, read, err := p.in.Survey(ctx, picture.Columns, tracked, func(read measure.Totals, _ func() *survey.Survey) { progress(read) })
	return s, p.finish(read, err)
}

func (p *plotting) spectrogram(ctx context.Context) (picture.Figure, error) {
	s, err := p.survey(ctx, false)
	if err != nil {
		return picture.Figure{}, err
	}
	return picture.Spectrogram(p.scale(), p.time(), chart.FreqAxis(p.scale(), p.in.Settings, !p.linear, 0).Fitted(s.Band()), s), nil
}

func (p *plotting) track(ctx context.Context) (picture.Figure, error) {
	s, err := p.survey(ctx, true)
	if err != nil {
		return picture.Figure{}, err
	}
	bin := p.in.Settings.BinWidth()
	when, freq := track.Strongest(s.Frames, bin)
	wanted := freq
	if p.report.Reference != 0 {
		wanted = p.report.Reference - p.in.Info.Origin()
	}
	path := track.FollowClosely(s.Frames, s.Brief, when, wanted, bin)
	if path.Count == 0 && freq > 0 && p.report.Reference != 0 {
		return picture.Figure{}, fmt.Errorf("has no tone near the --reference of %g Hz; its strongest is at %s", p.report.Reference, p.scale().Freq(freq))
	} else if path.Count == 0 {
		return picture.Figure{}, errNoTone
	}
	return picture.Track(p.scale(), p.time(), path, p.report.Reference), nil
}

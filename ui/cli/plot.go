package cli

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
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
	view     plotView
	output   string
	linear   bool
	decibels float64 // that the levels span; 0 fits the sound

	layers  []picture.Layer // of each input so far, in a view that can overlay them
	numbers []func() []byte // each input's CSV, with its header

	in   *measure.Input
	read measure.Totals // once it has been
}

func (a *app) plotCommand() *cobra.Command {
	views := []plotView{
		{"spectrum", (*plotting).spectrum}, {"selectivity", (*plotting).selectivity},
		{"spectrogram", (*plotting).spectrogram}, {"track", (*plotting).track}, {"wave", (*plotting).wave},
		{"method", (*plotting).method},
	}
	p := &plotting{app: a, view: views[0]}
	c := &cobra.Command{
		Use:   "plot [FILE... | -] -o OUT",
		Short: "Draw a view as PNG or SVG, or write its numbers as CSV",
		Long: `Draw an input as a PNG or SVG figure, or write the plotted numbers as CSV, by the ending
of OUT. In spectrum, track and wave, several inputs are drawn over each other.

  spectrum     the mean over the input, with the summary's tones labelled
  selectivity  the strongest peak's lines and curve, in the frame that measures it best
  spectrogram  level against time and frequency
  track        frequency and level against time, of the strongest tone or that at --reference
  wave         the waveform: its envelope, or its samples if there are few
  method       the window's selectivity curve, and each estimator's error at the peak's SNR`,
		Example: `  finetone plot take.wav -o spectrum.png
  finetone plot before.wav after.wav -o both.png
  finetone plot take.wav --view track --max-freq 60 -o drift.svg`,
		Args: cobra.ArbitraryArgs,
		RunE: a.runner(p.run),
	}
	c.Flags().VarP(value[string]{&p.output, parsePlotOutput, "OUT"}, "output", "o", "the file to write, ending in .png, .svg or .csv")
	addChoice(c, &p.view, "view", "V", choicesOf(views...), "%s (default spectrum)")
	c.Flags().BoolVar(&p.linear, "linear", false, "use a linear frequency axis")
	addRangeFlag(c, &p.decibels)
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

// overlays draw several inputs over each other, for the views that can.
var overlays = map[string]func([]picture.Layer) picture.Figure{"spectrum": picture.Spectra, "track": picture.Tracks, "wave": picture.Waves}

func isCSV(path string) bool { return strings.EqualFold(filepath.Ext(path), ".csv") }

func parsePlotOutput(path string) (string, error) {
	if _, err := picture.FormatOf(path); err != nil && !isCSV(path) {
		return "", fmt.Errorf("%s must end in .png, .svg or .csv", path)
	}
	return path, nil
}

func (p *plotting) checkCall(paths []string) error {
	piped := slices.Index(paths, stdinName)
	switch {
	case p.output == "":
		return usagef("plot needs -o and a name that ends in .png, .svg or .csv")
	case slices.ContainsFunc(paths, p.isInput):
		return usagef("-o %s is the input itself; give another name", p.output)
	case p.choice.all:
		return usagef("--channel all is for analyze; plot draws one channel of each input")
	case len(paths) > 1 && overlays[p.view.name] == nil:
		return usagef("--view %s draws one input; spectrum, track and wave draw several", p.view)
	case piped >= 0 && slices.Contains(paths[piped+1:], stdinName):
		return usagef("standard input can be read only once")
	}
	return nil
}

// run writes nothing until every input has been read.
func (p *plotting) run(paths []string) error {
	if err := p.checkCall(paths); err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	defer p.console.clearProgress()
	var figure picture.Figure
	for i := range max(1, len(paths)) {
		err := p.withInput(ctx, first(paths[i:]), summarySeconds, func(in *measure.Input) (err error) {
			p.in = in
			figure, err = p.view.draw(p, ctx)
			figure.Title = in.Info.Name + ": " + p.view.name + figure.Title
			figure.Subtitle = describe(in, p.read).Conditions()
			return err
		})
		if err == nil && i > 0 {
			err = checkUnits(p.layers[0], p.layers[i])
		}
		if err != nil {
			return err
		}
	}
	if isCSV(p.output) {
		return p.writeNumbers()
	}
	if len(paths) > 1 {
		figure = overlays[p.view.name](p.layers)
		figure.Title = p.view.name + " of " + units.Count(len(paths), "input")
		figure.Subtitle = fmt.Sprintf("%v · %s", p.in.Settings.Estimator, report.WindowName(p.in.Settings.Window))
	}
	return writeFigure(p.output, figure.Spanning(p.decibels))
}

// checkUnits refuses two inputs that cannot share axes.
func checkUnits(a, b picture.Layer) error {
	kind := func(s units.Scale) string {
		switch {
		case s.IQ:
			return "I/Q"
		case s.Unit == "":
			return "sound in full scale"
		}
		return "in " + s.UnitName()
	}
	if a.Scale.Unit != b.Scale.Unit || a.Scale.IQ != b.Scale.IQ {
		return usagef("%s is %s and %s is %s, which cannot share an axis; plot them apart", a.Name, kind(a.Scale), b.Name, kind(b.Scale))
	}
	return nil
}

// writeNumbers writes every input's rows under one header.
func (p *plotting) writeNumbers() error {
	if len(p.numbers) == 0 {
		return usagef("--view %s has no CSV; give a name that ends in .png or .svg", p.view)
	}
	content := p.numbers[0]()
	for _, numbers := range p.numbers[1:] {
		_, rows, _ := bytes.Cut(numbers(), []byte{'\n'})
		content = append(content, rows...)
	}
	if err := report.Replace(p.output, content); err != nil {
		return fmt.Errorf("cannot write %s: %w", p.output, err)
	}
	return nil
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

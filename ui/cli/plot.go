package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// plotView is a picture that plot can draw.
type plotView struct {
	name string
	draw func(*plotting) (picture.Figure, error)
}

func (v plotView) String() string { return v.name }

// plotting is one run of the plot command.
type plotting struct {
	*app
	view   plotView
	output string
	linear bool

	ctx context.Context
	in  *input
}

func (a *app) plotCommand() *cobra.Command {
	views := []plotView{
		{"spectrum", (*plotting).spectrum}, {"selectivity", (*plotting).selectivity},
		{"spectrogram", (*plotting).spectrogram}, {"track", (*plotting).track},
	}
	p := &plotting{app: a, view: views[0]}
	c := &cobra.Command{
		Use:   "plot [FILE | -] -o OUT",
		Short: "Draw a view as PNG or SVG",
		Long: `Draw an input as a PNG or SVG figure, by the ending of OUT.

  spectrum     the mean over the input, with its lasting tones labelled
  selectivity  the strongest peak's lines and curve, in the frame that measures it best
  spectrogram  level against time and frequency
  track        frequency and level against time, of the strongest tone or that at --reference`,
		Example: `  finetone plot take.wav -o spectrum.png
  finetone plot take.wav --view track --max-freq 60 -o drift.svg`,
		Args: cobra.MaximumNArgs(1),
		RunE: a.runner(p.run),
	}
	addOutputFlag(c, &p.output)
	addChoice(c, &p.view, "view", "V", choicesOf(views...), "%s (default spectrum)")
	c.Flags().BoolVar(&p.linear, "linear", false, "use a linear frequency axis")
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	a.addReferenceFlag(c)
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
	err := p.withInput(ctx, first(paths), summarySeconds, func(in *input) (err error) {
		p.ctx, p.in = ctx, in
		figure, err = p.view.draw(p)
		figure.Title = in.info.Name + ": " + p.view.name + figure.Title
		figure.Subtitle = in.describe(totalsOf(in.tape).channel).Conditions()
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

// eachFrame reads the input to its end, or to ctrl+c, and returns the time that it covered.
func (p *plotting) eachFrame(hop int, use func(audio.Frame)) (chart.Axis, error) {
	in := p.in
	framer := audio.NewFramer(in.tape, in.settings.Size, hop, 0)
	var err error
	for batch := new(audio.Batch); err == nil && p.ctx.Err() == nil; {
		err = framer.Next(batch)
		for _, frame := range batch.Frames {
			use(frame)
		}
		p.showProgress(in, totalsOf(in.tape))
	}
	if read := totalsOf(in.tape).samples; read < int64(in.settings.Size) {
		err = fmt.Errorf("has %d samples there, too few for a frame of %d", read, in.settings.Size)
	} else if errors.Is(err, io.EOF) {
		err = nil
	}
	return chart.Axis{Lo: float64(in.from) / in.info.Rate, Hi: float64(in.tape.End()) / in.info.Rate}, err
}

// eachReading is eachFrame with the sound frames measured.
func (p *plotting) eachReading(use func(*dsp.Analyzer, *dsp.Reading, float64)) (chart.Axis, error) {
	analyzer, err := dsp.NewAnalyzer(p.in.settings)
	if err != nil {
		return chart.Axis{}, err
	}
	var r dsp.Reading
	return p.eachFrame(p.in.hop, func(frame audio.Frame) {
		if !frame.Flags.Broken() {
			analyzer.Analyze(&r, frame.Samples)
			use(analyzer, &r, p.in.centre(frame))
		}
	})
}

// maxMarks is how many tones a spectrum labels.
const maxMarks = 16

func (p *plotting) spectrum() (picture.Figure, error) {
	s := p.in.settings
	tracker := track.NewTracker(s, p.in.hop, float64(p.in.from)/s.Rate)
	mean, power, frames := make([]float64, s.Size*s.Pad/2+1), []float64(nil), 0.0
	time, err := p.eachReading(func(a *dsp.Analyzer, r *dsp.Reading, centre float64) {
		tracker.Add(centre, r)
		power, frames = a.Spectrum(power[:0]), frames+1
		for i := range mean {
			mean[i] += (power[i] - mean[i]) / frames
		}
	})
	if err != nil {
		return picture.Figure{}, err
	}
	var marks []picture.Mark
	lowest := 0.0
	for _, t := range tracker.Tones(time.Hi) {
		line := int(math.Round(t.Freq / s.BinWidth() * float64(s.Pad)))
		marked := slices.ContainsFunc(marks, func(m picture.Mark) bool { return math.Abs(m.Freq-t.Freq) < s.BinWidth() })
		if !marked && len(marks) < maxMarks {
			marks = append(marks, picture.Mark{Freq: t.Freq, FreqSD: t.FreqSD, DBFS: t.DBFS(), Height: chart.Decibels(mean[min(line, len(mean)-1)])})
			if lowest == 0 || t.Freq < lowest {
				lowest = t.Freq
			}
		}
	}
	return picture.Spectrum(chart.FreqAxis(s, !p.linear, lowest), mean, s.BinWidth()/float64(s.Pad), marks), nil
}

var errNoTone = errors.New("has no tone to draw")

func (p *plotting) selectivity() (picture.Figure, error) {
	var best dsp.Peak
	var detail dsp.Detail
	var at float64
	_, err := p.eachReading(func(a *dsp.Analyzer, r *dsp.Reading, centre float64) {
		if len(r.Peaks) > 0 && (best.Amp == 0 || r.Peaks[0].Amp/r.Peaks[0].Misfit > best.Amp/best.Misfit) {
			best, detail, at = r.Peaks[0], a.Inspect(r, 0, chart.LobeReach), centre
		}
	})
	if err != nil || best.Amp == 0 {
		return picture.Figure{}, cmp.Or(err, errNoTone)
	}
	figure := picture.Selectivity(p.in.settings, best, detail)
	figure.Title = " at " + units.Fixed(at, 3) + " s"
	return figure, nil
}

func (p *plotting) survey() (*survey.Survey, chart.Axis, error) {
	scan, err := survey.NewScan(p.in.settings, p.hop, p.in.from, p.in.to, picture.Columns)
	if err != nil {
		return nil, chart.Axis{}, err
	}
	time, err := p.eachFrame(scan.Hop, func(frame audio.Frame) { scan.Add(frame.Start, frame.Samples, frame.Flags.Broken()) })
	return scan.Finish(), time, err
}

func (p *plotting) spectrogram() (picture.Figure, error) {
	s, time, err := p.survey()
	if err != nil {
		return picture.Figure{}, err
	}
	return picture.Spectrogram(time, chart.FreqAxis(p.in.settings, !p.linear, 0), s), nil
}

func (p *plotting) track() (picture.Figure, error) {
	s, time, err := p.survey()
	if err != nil {
		return picture.Figure{}, err
	}
	bin := p.in.settings.BinWidth()
	when, freq := track.Strongest(s.Frames, bin)
	path := track.Follow(s.Frames, when, cmp.Or(p.report.Reference, freq), bin)
	if path.Count == 0 && freq > 0 && p.report.Reference > 0 {
		return picture.Figure{}, fmt.Errorf("has no tone near the --reference of %g Hz; its strongest is at %s Hz", p.report.Reference, units.Rough(freq))
	} else if path.Count == 0 {
		return picture.Figure{}, errNoTone
	}
	return picture.Track(time, path, p.report.Reference), nil
}

package text

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"finetone/audio"
)

// table is a shape whose columns have their roles.
type table struct {
	dialect
	encoding   encoding
	start      place
	time       int     // the column of stamps, or -1
	seconds    float64 // in one unit of it; 0 if that is not known
	counter    int     // the column that counts the rows, or -1
	firstOfDay float64 // the first stamp, if they are times of day
	guessed    bool    // it has no heading, and is taken for time because it rises
	signals    []int
	labels     []audio.Column // of the signals
	margin     bool           // the first column is empty but in lines of settings
	sound      bool           // full scale is 1
	notes      []string
}

var (
	timeName = regexp.MustCompile(`^t$|^t[_ (\[]|(?i:time|^(zeit|temps|tiempo|tempo|tijd|tid|czas|čas|время|时间|時間|date|epoch|secs?|millis|micros)($|[^\pL])|seconds?($|_)|elapsed|^x[-_ ](value|axis))`)
	axisName = regexp.MustCompile(`(?i)^x?$`)
	rowName  = regexp.MustCompile(`(?i)^(#|n|i|k|no\.?|nr\.?|id|idx|index|seq(uence)?|row|count(er)?|points?|samples?([ _]?(no\.?|number|index|#))?)$`)
	freqName = regexp.MustCompile(`(?i)^(freq|fréq|frec|f$)`)

	inDecibels  = regexp.MustCompile(`(?i)\bdB scale`)
	ofFrequency = regexp.MustCompile(`(?im)^(x_dimension|horizontal units?|x[ _]?units?)[\t:= ]+(frequency|[kMG]?Hz)`)
	alternating = regexp.MustCompile(`(?i)alternate lines`)
	ofSound     = regexp.MustCompile(`(?m)^Sample Rate\s\S+\nChannels\s\d|values\son\slinear\sscale`) // sox and Audacity
)

// course is how a column's first values run.
type course struct {
	values                         []float64
	rises, steady, counts, isClock bool // never falls; moves by one step; by 1; is a time of day
	whole                          bool
}

func (s *shape) courses() []course {
	all := make([]course, len(s.numeric))
	for _, l := range s.body {
		cells := s.split(nil, l.text)
		for i, column := range s.numeric {
			if v, ok := s.number(cellAt(cells, column)); ok && !math.IsNaN(v) {
				all[i].values = append(all[i].values, v)
				all[i].isClock = slices.Contains(cells[column], ':')
			}
		}
	}
	for i := range all {
		c, v := &all[i], all[i].values
		if len(v) < 2 {
			continue
		}
		step := (v[len(v)-1] - v[0]) / float64(len(v)-1)
		c.rises, c.steady, c.whole = step > 0 && slices.IsSorted(v), step != 0, true
		for k := range v {
			c.steady = c.steady && math.Abs(v[k]-v[0]-float64(k)*step) <= 0.01*math.Abs(step)
			c.whole = c.whole && v[k] == math.Trunc(v[k])
		}
		c.counts = c.steady && c.whole && step == 1
	}
	return all
}

// secondsOf is the seconds in a unit of a time column, and whether the column says so itself.
// Whole numbers with no unit are as often milliseconds as seconds, and give 0.
func secondsOf(label audio.Column, c course) (seconds float64, isStated bool) {
	named, _ := symbol(strings.TrimSuffix(strings.ToLower(label.Name), "_elapsed"))
	unit, _ := symbol(strings.ToLower(label.Unit)) // no time is in megaseconds
	switch {
	case c.isClock:
		return 1, true
	case secondsIn[unit] > 0:
		return secondsIn[unit], true
	case secondsIn[named] > 0:
		return secondsIn[named], true
	case len(c.values) == 0 || label.Unit != "":
		return 0, false
	}
	for _, unit := range []float64{1, 1e-3, 1e-6, 1e-9} {
		if since1970 := c.values[0] * unit; since1970 > 1e9 && since1970 < 4e9 {
			return unit, false
		}
	}
	if c.whole {
		return 0, false
	}
	return 1, false
}

// assign gives each numeric column its role. Unless mayGuess, one without a heading is not time.
func (s *shape) assign(statements string, hasRate, mayGuess bool) (*table, error) {
	t := &table{dialect: s.dialect, encoding: s.encoding, start: s.body[0].at, time: -1, counter: -1, sound: ofSound.MatchString(statements)}
	labels, courses := s.headings(), s.courses()
	if err := refuseNonSignal(statements, labels, courses); err != nil {
		return nil, err
	}
	var stamps []float64
	var timeIsStated bool
	var levels []string
	for i, label := range labels {
		c, several := courses[i], len(labels) > 1
		leads := several && len(t.signals) == 0 && t.time < 0
		isTime := timeName.MatchString(label.Name) || secondsIn[label.Unit] > 0
		isAxis := leads && mayGuess && c.rises && !c.counts && axisName.MatchString(label.Name) && label.Unit == ""
		switch {
		case c.isClock || isAxis || isTime && (leads || c.rises):
			seconds, isStated := secondsOf(label, c)
			if t.time < 0 || c.rises && (isStated && !timeIsStated || t.seconds == 0 || len(stamps) > 0 && slices.Min(stamps) == slices.Max(stamps)) {
				t.time, t.seconds, t.guessed = s.numeric[i], seconds, !isTime && !c.isClock
				stamps, timeIsStated, t.firstOfDay = c.values, isStated, 0
				if c.isClock {
					t.firstOfDay = c.values[0]
				}
			}
		case t.time >= 0 && slices.Equal(c.values, stamps): // time again, for the next signal
		case several && (c.counts && len(t.signals) == 0 || c.rises && c.whole && rowName.MatchString(label.Name)):
			if c.counts {
				t.counter = s.numeric[i]
			}
		case leads && c.steady && hasRate: // an axis by another name
		case strings.HasPrefix(label.Unit, "dB"):
			levels = append(levels, label.Name)
		default:
			t.signals, t.labels = append(t.signals, s.numeric[i]), append(t.labels, label)
		}
	}
	switch {
	case len(t.signals) == 0 && len(levels) > 0:
		return nil, errDecibels
	case len(t.signals) == 0:
		return nil, errors.New("has times or counts, but no column with a signal")
	case t.time < 0 && !hasRate && len(labels) > 1 && courses[0].steady && !courses[0].counts:
		return nil, fmt.Errorf("runs along %q and not along time, as a sweep does; if its rows are samples, give --rate", labels[0].Name)
	case len(levels) > 0:
		t.notes = append(t.notes, "has levels in dB, which are no waveform and are left out: "+strings.Join(levels, ", "))
	}
	t.margin = t.time < 0 && s.numeric[0] > 0 && len(cellAt(s.split(nil, s.body[0].text), 0)) == 0
	for _, l := range s.header {
		if numbers, _ := s.count(l); numbers == len(s.numeric) && s.numeric[0] == 0 && !isComment(l.text) {
			t.notes = append(t.notes, fmt.Sprintf("has numbers in line %d, which are left out: its table is taken to begin in line %d", l.at.line(), t.start.line()))
			break
		}
	}
	return t, nil
}

var errDecibels = errors.New("holds levels in dB, which have lost the waveform's sign; export it on a linear scale")

// refuseNonSignal says why a table is no waveform, if its header shows that.
func refuseNonSignal(statements string, labels []audio.Column, courses []course) error {
	first := labels[0]
	isFrequency := strings.HasSuffix(first.Unit, "Hz") || freqName.MatchString(first.Name) && secondsIn[first.Unit] == 0
	switch {
	case len(labels) > 1 && isFrequency && (courses[0].rises || courses[0].steady), ofFrequency.MatchString(statements), headsBins(labels):
		return errors.New("is a spectrum, a table by frequency; export the waveform against time instead")
	case inDecibels.MatchString(statements):
		return errDecibels
	case alternating.MatchString(statements):
		return errors.New("has its channels on alternate lines; export them side by side")
	}
	return nil
}

// headsBins reports whether the headings are many rising numbers that do not just count channels.
func headsBins(labels []audio.Column) bool {
	const fewestBins = 8
	var bins []float64
	for _, label := range labels[1:] {
		bins = append(bins, decimal(strings.TrimRight(label.Name, " Hz")))
	}
	return len(bins) >= fewestBins && slices.IsSorted(bins) && bins[len(bins)-1]-bins[0] > 2*float64(len(bins))
}

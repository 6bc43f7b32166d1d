package text

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// hasSettingsBeside reports whether there is room for a key and a value left of the samples.
func (s *shape) hasSettingsBeside() bool { return s.numeric[0] >= 2 }

// settingRows is the cells of the header, and those beside the first rows.
func (s *shape) settingRows() (rows [][]string) {
	for _, l := range s.header {
		rows = append(rows, s.words(l))
	}
	for _, l := range s.body {
		if cells := s.words(l); s.hasSettingsBeside() && len(cells) > s.numeric[0] && cells[0] != "" {
			rows = append(rows, cells[:s.numeric[0]])
		}
	}
	return rows
}

// statements is the settings as text, one a line and with blanks between their cells.
func (s *shape) statements() string {
	var text strings.Builder
	between := "\t"
	if s.separator == ' ' {
		between = " "
	}
	for _, cells := range s.settingRows() {
		text.WriteString(strings.Join(cells, between) + "\n")
	}
	return text.String()
}

// stated matches what follows a key: perhaps a unit, then a number, then perhaps a unit.
const stated = `[ \t]*(?:[(\[]([^)\]\n]*)[)\]])?[ \t:=,;"]*(?:CH\d:)?\+?(\d*[.,]?\d+(?:e[-+]?\d+)?) ?([a-zµμ/]*)`

var (
	statedRate     = regexp.MustCompile(`(?im)(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)(?:_hz)?|\bfs|^(?:data |scan )?rate|abtastrate)` + stated)
	statedInterval = regexp.MustCompile(`(?im)(?:sampl(?:e|ing)[ _]?(?:interval|period)|delta[ _]?[xt]|\bdt|\btinc|^(?:x|time)?[ _]?(?:increment|interval)|time[ _]?step)` + stated)
	rateUnit       = regexp.MustCompile(`^([kKMG]?)(?i:hz|hertz|sa?/s|samples|sps|/s|$)`)
	namedRate      = regexp.MustCompile(`(?:Fs|fs|FS)[-_=]?(\d+(?:[p.]\d+)?)([kKMG]?)(?i:hz|sps)`)
	multiples      = map[string]float64{"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}
)

func decimal(text string) float64 {
	v, _ := strconv.ParseFloat(strings.NewReplacer(",", ".", "p", ".").Replace(text), 64) // 0 if it is none
	return v
}

// headerRate is the rate that the settings state, in Hz, or 0. doubt is the share by which it
// may be off, if it is of an interval that has plainly been rounded.
func (s *shape) headerRate(statements string) (rate, doubt float64) {
	if m := statedRate.FindStringSubmatch(statements); m != nil {
		unit := rateUnit.FindStringSubmatch(cmp.Or(m[1], m[3]))
		if unit == nil { // which must not be guessed at
			return 0, 0
		}
		prefix := unit[1]
		if comma := strings.IndexByte(m[2], ','); comma > 0 && prefix == "" && s.grouping != '.' && groupsAt([]byte(m[2]), comma) {
			m[2] = strings.Replace(m[2], ",", "", 1)
		}
		return decimal(m[2]) * multiples[prefix], 0
	}
	interval, printed := 0.0, ""
	if m := statedInterval.FindStringSubmatch(statements); m != nil {
		interval, printed = decimal(m[2]), m[2]
		unit, _ := symbol(strings.ToLower(cmp.Or(m[1], m[3], "s")))
		interval *= secondsIn[unit] // 0 for one that is not known
	}
	for i := 1; i < len(s.header); i++ { // a value may also stand under its key
		if column := slices.Index(s.words(s.header[i-1]), "Increment"); column > 0 {
			printed = cellAt(s.words(s.header[i]), column)
			interval = decimal(printed)
		}
	}
	if interval <= 0 {
		return 0, 0
	}
	var d digits
	d.note([]byte(printed), 0)
	mantissa, _, _ := strings.Cut(strings.ToLower(printed), "e")
	if isRound := decimal(strconv.FormatFloat(1/interval, 'e', 4, 64)) == decimal(strconv.FormatFloat(1/interval, 'e', 11, 64)); !isRound && d.significant > 2 && !strings.HasSuffix(mantissa, "0") {
		doubt = d.quantum(decimal(printed)) / 2 / decimal(printed)
	}
	return 1 / interval, doubt
}

// nameRate is the rate in a file's name, as in adc_Fs2p048GHz.txt, or 0.
func nameRate(name string) float64 {
	if m := namedRate.FindStringSubmatch(name); m != nil {
		return decimal(m[1]) * multiples[m[2]]
	}
	return 0
}

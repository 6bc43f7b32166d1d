package text

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"finetone/audio"
)

// secondsIn is the units of time.
var secondsIn = map[string]float64{"h": 3600, "min": 60, "s": 1, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9, "ps": 1e-12, "fs": 1e-15}

// symbols is the units that are spelled out, in lower case and without a plural's s.
var symbols = map[string]string{
	"volt": "V", "millivolt": "mV", "microvolt": "µV", "v dc": "V", "v ac": "V", "amp": "A", "ampere": "A", "watt": "W",
	"newton": "N", "pascal": "Pa", "hertz": "Hz", "second": "s", "sec": "s", "millisecond": "ms", "msec": "ms", "milli": "ms",
	"microsecond": "µs", "usec": "µs", "micro": "µs", "nanosecond": "ns", "nano": "ns", "minute": "min", "hour": "h",
}

var (
	knownUnit = regexp.MustCompile(`^([pnµmkMG]?(V|A|s|Hz|Pa|N|W|T|g)|dB\w*|m|mm|rad|deg|min|°C|m?m/s(\^?2|²)?)$`)
	bracketed = regexp.MustCompile(`^(.*?)\s*[(\[]([^()\[\]]{1,16})[)\]]$`)
	suffixed  = regexp.MustCompile(`^(.+?)(?: in |\s*/\s*|[_ ])([^_ ]+)$`)
	slashed   = regexp.MustCompile(`^(.+) / (\S{1,16})$`)
	probe     = regexp.MustCompile(`^([VvIi])[a-z]?\(\S+\)$`) // a simulator's V(out) or Ic(Q1)
	quoted    = regexp.MustCompile(`^(?:[A-Z]+=)?"([^"]+)"`)
	setting   = regexp.MustCompile(`[:=]\s*\S|^\*\*\*`)
)

// symbol is a unit as it is usually written, and whether it is one that is known.
func symbol(unit string) (string, bool) {
	unit = strings.Replace(strings.TrimSpace(unit), "μ", "µ", 1) // the Greek letter, for the micro sign
	if s, ok := symbols[strings.TrimSuffix(strings.ToLower(unit), "s")]; ok {
		return s, true
	}
	if rest, ok := strings.CutPrefix(unit, "u"); ok && knownUnit.MatchString("µ"+rest) {
		return "µ" + rest, true
	}
	return unit, knownUnit.MatchString(unit)
}

// parseHeading tells the name from the unit in such as "Time (ms)", "U / V" and "time_us".
func parseHeading(heading string) (c audio.Column) {
	if m := probe.FindStringSubmatch(heading); m != nil {
		if _, isUnit := symbol(bracketed.ReplaceAllString(heading, "$2")); !isUnit {
			return audio.Column{Name: heading, Unit: map[string]string{"V": "V", "I": "A"}[strings.ToUpper(m[1])]}
		}
	}
	c.Name = heading
	for _, form := range []*regexp.Regexp{bracketed, slashed, suffixed} {
		m := form.FindStringSubmatch(heading)
		if m == nil {
			continue
		}
		unit, known := symbol(m[2])
		if form != suffixed {
			c = audio.Column{Name: m[1], Unit: unit}
		} else if known && !slices.Contains([]string{"A", "N", "T", "W", "m", "min"}, unit) { // "Channel A" names no unit
			c.Unit = unit
		}
		break
	}
	if m := quoted.FindStringSubmatch(c.Name); m != nil {
		c.Name = m[1]
	}
	return c
}

// asciiMarks are for the full-width ones of East Asian text.
var asciiMarks = strings.NewReplacer("（", "(", "）", ")", "［", "[", "］", "]", "【", "[", "】", "]", "：", ":", "\u00a0", " ", "\u3000", " ")

// words is a line's cells as text, without the mark of a comment.
func (d dialect) words(l line) (cells []string) {
	text := asciiMarks.Replace(legible(l.text))
	if isComment(l.text) {
		text = strings.TrimLeft(text, "#%;!/ ")
	}
	for _, cell := range d.split(nil, []byte(text)) {
		word := strings.ReplaceAll(string(cell), "\t", " ")
		if d.separator == ' ' && len(cells) > 0 && strings.IndexAny(word, "([") == 0 && strings.IndexAny(cells[0], "([") != 0 {
			cells[len(cells)-1] += " " + word
		} else {
			cells = append(cells, word)
		}
	}
	return cells
}

// over is the cells of a header line that stand over the numeric columns, or nil if it has too few.
func (s *shape) over(l line) []string {
	cells, width := s.words(l), slices.Max(s.numeric)+1
	if len(cells) == 1 && width > 1 { // headings may have a separator of their own
		for _, separator := range []byte("\t;, ") {
			if other := (dialect{separator: separator}).words(l); len(other) == width && (separator != ' ' || timeName.MatchString(other[0])) {
				cells = other
			}
		}
	}
	isRemark := isComment(l.text) && width == 1 && strings.Contains(cellAt(cells, 0), " ") && !bracketed.MatchString(cells[0])
	if isRemark || len(cells) < width || s.separator == ' ' && len(cells) > len(s.words(s.body[0])) {
		return nil
	}
	over := make([]string, len(s.numeric))
	for i, column := range s.numeric {
		over[i] = cells[column]
		if setting.MatchString(over[i]) && !quoted.MatchString(over[i]) && !bracketed.MatchString(over[i]) {
			return nil
		}
	}
	if over[len(over)-1] == "" {
		return nil
	}
	return over
}

// unitsIn reads a row of units, or returns nil if it is not one.
func unitsIn(cells []string) []string {
	var units []string
	known := 0
	for i, cell := range cells {
		bare := strings.Trim(cell, "()[]")
		unit, ok := symbol(bare)
		switch {
		case ok || len(bare) == len(cell)-2:
			known++
		case cell == "" || cell == "Value" || i == 0 && cell == "Sequence":
			unit = ""
		case i == 0 || !slices.Contains([]string{"s", "ms", "Second", "second"}, cells[0]):
			return nil
		}
		units = append(units, unit)
	}
	if known == 0 {
		return nil
	}
	return units
}

func (s *shape) isNumber(cell string) bool {
	_, ok := s.number([]byte(cell))
	return ok
}

// headings names the numeric columns from the last lines above them.
func (s *shape) headings() []audio.Column {
	var rows [][]string // upwards
	for _, l := range slices.Backward(s.header[max(0, len(s.header)-3):]) {
		over := s.over(l)
		if over != nil || !isComment(l.text) && !setting.Match(l.text) {
			rows = append(rows, over)
		}
	}
	rows = append(rows, nil, nil)
	names, units := rows[0], unitsIn(rows[0])
	if units != nil {
		names = rows[1]
	} else if slices.ContainsFunc(names, s.isNumber) && !timeName.MatchString(names[0]) {
		names = nil // a setting
	}
	columns := make([]audio.Column, len(s.numeric))
	for i := range columns {
		columns[i] = parseHeading(cellAt(names, i))
		columns[i].Unit = cmp.Or(cellAt(units, i), columns[i].Unit)
	}
	s.labelFromSettings(columns, names)
	return columns
}

var (
	unitKey    = regexp.MustCompile(`(?i)^(y|vertical|signal)?[ _]?units?([ _]label)?:?$`)
	channelKey = regexp.MustCompile(`(?i)^(source|channel( data| name)?):?$`)
)

// labelFromSettings adds the units and the names that are stated apart from the headings.
func (s *shape) labelFromSettings(columns []audio.Column, headings []string) {
	last := len(columns) - 1
	nameless := columns[last].Name == "" || last > 0 && columns[last].Name == columns[last-1].Name
	for _, cells := range s.settingRows() {
		key := cellAt(cells, 0)
		for i, column := range s.numeric {
			if s.hasSettingsBeside() {
				column = min(i, 1)
			}
			value := cellAt(cells, column)
			value = value[strings.LastIndexByte(value, ':')+1:] // as in CH1:V
			switch {
			case column == 0 || value == "":
			case unitKey.MatchString(key):
				if _, known := symbol(columns[i].Unit); !known && !timeName.MatchString(columns[i].Name) {
					columns[i].Name = cmp.Or(cellAt(headings, i), columns[i].Name)
					columns[i].Unit, _ = symbol(value)
				}
			case channelKey.MatchString(key) && nameless:
				columns[i].Name = value
			}
		}
	}
}

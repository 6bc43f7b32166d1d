package cli

import (
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// printedRow is a row of output, by field name or by column heading.
type printedRow map[string]string

// printedRows runs a call that must succeed, and reads its CSV or JSON.
func printedRows(t *testing.T, format string, args ...string) []printedRow {
	t.Helper()
	text := printedText(t, append(args, "--format", format)...)
	if format == "json" {
		return jsonRows(t, text)
	}
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("%v in %q", err, text)
	}
	var rows []printedRow
	for _, cells := range records[1:] {
		row := printedRow{}
		for i, name := range records[0] {
			row[name] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func printedText(t *testing.T, args ...string) string {
	t.Helper()
	r := run(args...)
	if r.code != 0 {
		t.Fatalf("%v: %+v", args, r)
	}
	return r.stdout
}

// jsonRows flattens JSON as CSV does: a row for each tone or peak, under CSV's names.
func jsonRows(t *testing.T, text string) []printedRow {
	t.Helper()
	csvNames := map[string]string{"pitch.freq": "pitch_freq", "pitch.freq_sd": "pitch_freq_sd", "distortion.snr_db": "distortion_snr_db"}
	var rows []printedRow
	for _, line := range decodeLines[map[string]any](t, text) {
		shared := printedRow{}
		for name, value := range line {
			object, isObject := value.(map[string]any)
			if !isObject {
				shared[name] = fmt.Sprint(value)
			}
			for field, value := range object {
				if renamed, ok := csvNames[name+"."+field]; ok {
					field = renamed
				}
				shared[field] = fmt.Sprint(value)
			}
		}
		tones, _ := line["tones"].([]any)
		peaks, _ := line["peaks"].([]any)
		if len(tones)+len(peaks) == 0 {
			rows = append(rows, shared)
		}
		for i, item := range append(tones, peaks...) {
			row := maps.Clone(shared)
			row["rank"] = strconv.Itoa(i + 1)
			fields, _ := item.(map[string]any)
			for name, value := range fields {
				row[name] = fmt.Sprint(value)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// tableCell matches words that are single spaces apart.
var tableCell = regexp.MustCompile(`\S+( \S+)*`)

// tableRows reads the table that has a heading, down to an empty line. A cell belongs to
// the heading that it stands under, or else to the one on its left.
func tableRows(t *testing.T, text, heading string) []printedRow {
	t.Helper()
	// Every character must take one byte, for offsets to be columns.
	text, heading = strings.ReplaceAll(text, "±", "~"), strings.ReplaceAll(heading, "±", "~")
	at := strings.Index(text, "  "+heading)
	if at < 0 {
		t.Fatalf("no column %q in\n%s", heading, text)
	}
	table, _, _ := strings.Cut(text[strings.LastIndex(text[:at], "\n")+1:], "\n\n")
	lines := strings.Split(strings.TrimRight(table, "\n"), "\n")
	headings := tableCell.FindAllStringIndex(lines[0], -1)
	var rows []printedRow
	for _, line := range lines[1:] {
		row := printedRow{}
		for _, cell := range tableCell.FindAllStringIndex(line, -1) {
			name := ""
			for _, h := range headings {
				if h[0] < cell[1] {
					name = strings.ReplaceAll(lines[0][h[0]:h[1]], "~", "±")
				}
			}
			row[name] = strings.TrimSpace(row[name] + " " + strings.ReplaceAll(line[cell[0]:cell[1]], "~", "±"))
		}
		rows = append(rows, row)
	}
	return rows
}

// number is the number that a field starts with.
func (r printedRow) number(t *testing.T, name string) float64 {
	t.Helper()
	word, _, _ := strings.Cut(r[name], " ")
	value, err := strconv.ParseFloat(word, 64)
	if err != nil {
		t.Fatalf("%s is not a number in %v", name, r)
	}
	return value
}

// truths is what each field should be, and by how much it may miss.
type truths map[string][2]float64

func (r printedRow) check(t *testing.T, want truths) {
	t.Helper()
	for name, truth := range want {
		within(t, name, r.number(t, name), truth[0], truth[1])
	}
}

// matched is the named groups of a pattern's first match.
func matched(t *testing.T, text, pattern string) printedRow {
	t.Helper()
	re := regexp.MustCompile(pattern)
	groups := re.FindStringSubmatch(text)
	if groups == nil {
		t.Fatalf("no %s in\n%s", pattern, text)
	}
	row := printedRow{}
	for i, name := range re.SubexpNames() {
		row[name] = groups[i]
	}
	return row
}

// hiss is white Gaussian noise at figureRate. It is the same whenever it is asked for.
func hiss(sigma float64) wave {
	return func(s float64) float64 {
		var seed [32]byte
		binary.LittleEndian.PutUint64(seed[:], uint64(math.Round(s*figureRate)))
		return sigma * rand.New(rand.NewChaCha8(seed)).NormFloat64()
	}
}

// cramerRao is the least standard deviation, in bins, of a real tone's frequency from
// size samples at an SNR in dB: var(ω) ≥ 12/(η·N·(N² - 1)), with ω in radians a sample.
func cramerRao(size, snr float64) float64 {
	radians := math.Sqrt(12 / (math.Pow(10, snr/10) * size * (size*size - 1)))
	return radians * size / (2 * math.Pi)
}

func centsAbove(freq, note float64) float64 { return 1200 * math.Log2(freq/note) }

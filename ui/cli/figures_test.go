package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

var dataFormats = []string{"csv", "json"}

// The figures' tests share a rate, and frames of 1024 samples that do not overlap.
const (
	figureRate, figureSize = 8000, 1024
	figureBin              = 1.0 * figureRate / figureSize
)

func analyzeInFrames(path string, flags ...string) []string {
	return append([]string{"analyze", path, "--size", "1024", "--hop", "1024"}, flags...)
}

func TestEveryFigureOfAFrame(t *testing.T) {
	const (
		freq, amp, phase, sigma = 1003.1, 0.25, 0.7, 1e-4
		first, frames           = 4000, 60
	)
	sound := chord(func(s float64) float64 { return amp * math.Sin(2*math.Pi*freq*s+phase) }, hiss(sigma))
	path := saveWAV(t, figureRate, 64, float64(first+frames*figureSize)/figureRate, sound)
	args := analyzeInFrames(path, "--track", "--start", "0.5", "--reference", "1000", "--peaks", "1")

	// Under Hann a tone's line has the power (A·N/4)², and one of noise σ²·3N/8.
	snr := 10 * math.Log10(amp*amp*figureSize/(6*sigma*sigma))
	phaseMiss := func(got float64, sample int) float64 {
		return math.Remainder(got-phase-2*math.Pi*freq*float64(sample)/figureRate, 2*math.Pi)
	}
	// misfit is the RMS of what a row's tone leaves in the five lines about it, over its height.
	misfit := func(row printedRow, sample int) float64 {
		f, a, p := row.number(t, "freq"), row.number(t, "amp"), row.number(t, "phase")
		rest := func(s float64) float64 { return sound(s) - a*math.Sin(2*math.Pi*f*(s-float64(sample)/figureRate)+p) }
		squares := 0.0
		for line := -2.0; line <= 2; line++ {
			squares += math.Pow(hannAmp(rest, figureRate, sample, figureSize, (math.Round(freq/figureBin)+line)*figureBin), 2)
		}
		return math.Sqrt(squares/5) / amp
	}

	var exact []printedRow
	for _, format := range dataFormats {
		exact = printedRows(t, format, args...)
		if len(exact) != frames {
			t.Fatalf("%s has %d rows, want %d", format, len(exact), frames)
		}
		var meanSNR, squaredMisses, variances float64
		for i, row := range exact {
			sample, squares := first+i*figureSize, 0.0
			for k := range figureSize {
				squares += math.Pow(sound(float64(sample+k)/figureRate), 2)
			}
			row.check(t, truths{
				"sample": {float64(sample), 0}, "time": {(float64(sample) + figureSize/2) / figureRate, 1e-12}, "rank": {1, 0},
				"rms_dbfs": {10 * math.Log10(2*squares/figureSize), 1e-6},
				"freq":     {freq, 1e-3}, "amp": {amp, 4e-5}, "dbfs": {dbOfAmp(amp), 0.002},
				"offset_hz": {3.1, 1e-3}, "offset_ppm": {3100, 1},
			})
			within(t, "the phase's miss", phaseMiss(row.number(t, "phase"), sample), 0, 5e-4)
			if i < 5 {
				within(t, "misfit over a direct sum's", row.number(t, "misfit")/misfit(row, sample), 1, 0.05)
			}
			meanSNR += row.number(t, "snr_db") / frames
			squaredMisses += math.Pow(row.number(t, "freq")-freq, 2)
			variances += math.Pow(row.number(t, "freq_sd"), 2)
		}
		within(t, "the mean snr_db", meanSNR, snr, 0.7)
		within(t, "the RMS miss over freq_sd", math.Sqrt(squaredMisses/variances), 1, 0.25)
	}

	table := printedText(t, args...)
	rows := tableRows(t, table, "freq Hz")
	if len(rows) != frames {
		t.Fatalf("the table has %d rows, want %d", len(rows), frames)
	}
	for i, row := range rows {
		sample, percent := first+i*figureSize, 100*exact[i].number(t, "misfit")
		row.check(t, truths{
			"time s": {(float64(sample) + figureSize/2) / figureRate, 6e-5}, "#": {1, 0}, "freq Hz": {freq, 1e-3}, "dBFS": {dbOfAmp(amp), 0.006},
			"± Hz": {exact[i].number(t, "freq_sd"), 6e-5}, "SNR dB": {exact[i].number(t, "snr_db"), 0.5}, "misfit": {percent, 0.05*percent + 5e-5},
		})
		within(t, "the table's phase's miss", phaseMiss(row.number(t, "phase"), sample), 0, 1e-3)
		matched(t, row["note"], `^B5 (?P<cents>\S+) (?P<hz>\S+) Hz (?P<ppm>\S+) ppm$`).check(t, truths{
			"cents": {centsAbove(freq, 440*math.Exp2(14.0/12)), 0.01}, "hz": {3.1, 1e-3}, "ppm": {3100, 1},
		})
	}
}

func TestEveryFigureOfASummary(t *testing.T) {
	// A steady tone throughout, and a weaker one that glides 1 Hz a second from 1 to 3 s.
	const seconds, sigma, frame = 4.096, 1e-3, 1 / figureBin
	glide := during(1, 3, func(s float64) float64 { return 0.1 * math.Sin(2*math.Pi*(2500*s+s*s/2)) })
	path := saveWAV(t, figureRate, 64, seconds, tone(0, 0), chord(tone(441.3, 0.5), glide, hiss(sigma)))
	args := analyzeInFrames(path, "--reference", "440")
	rms := 10 * math.Log10(0.5*0.5+0.1*0.1*2/seconds+2*sigma*sigma)

	// The bound for the whole recording.
	doubt := cramerRao(32*figureSize, 10*math.Log10(0.5*0.5/2/(sigma*sigma))) / seconds
	want := []truths{{
		"rank": {1, 0}, "freq": {441.3, 4 * doubt}, "freq_sd": {doubt, 0.4 * doubt},
		"dbfs": {dbOfAmp(0.5), 0.006}, "start": {0, 0.005}, "end": {seconds, 0.005}, "offset_hz": {1.3, 4 * doubt}, "offset_ppm": {1.3e6 / 440, 4e6 * doubt / 440},
	}, {
		"rank": {2, 0}, "freq": {2502, 0.1}, "spread": {2 / math.Sqrt(12), 0.08}, "dbfs": {-20, 0.3}, "start": {1, frame}, "end": {3, frame},
	}}
	for _, format := range dataFormats {
		rows := printedRows(t, format, args...)
		if len(rows) != len(want) {
			t.Fatalf("%s: %v", format, rows)
		}
		for i, row := range rows {
			row.check(t, want[i])
			row.check(t, truths{"rate": {figureRate, 0}, "channel": {2, 0}, "rms_dbfs": {rms, 0.002}})
		}
	}

	table := printedText(t, args...)
	rows := tableRows(t, table, "freq Hz")
	if len(rows) < len(want) {
		t.Fatal(table)
	}
	headings := map[string]string{
		"freq": "freq Hz", "freq_sd": "± Hz", "dbfs": "dBFS", "start": "from s", "end": "to s", "offset_hz": "Hz from 440", "offset_ppm": "ppm",
	}
	rows = slices.DeleteFunc(rows, func(row printedRow) bool { return row["freq Hz"] == "" }) // the lines of words
	for i := range want {
		for field, truth := range want[i] {
			if field == "dbfs" { // a table rounds it
				truth[1] += 0.05
			}
			if heading, ok := headings[field]; ok {
				rows[i].check(t, truths{heading: truth})
			}
		}
	}
	matched(t, rows[0]["note"], `^A4 (?P<cents>\S+)$`).check(t, truths{"cents": {centsAbove(441.3, 440), 0.006}})
	matched(t, table, `(?P<seconds>\S+) s, RMS (?P<rms>\S+) dBFS`).check(t, truths{"seconds": {seconds, 0}, "rms": {rms, 0.006}})
}

func TestTablesAndPicturesNameTheInputAndTheMethod(t *testing.T) {
	args := []string{saveWAV(t, 8000, 16, 0.5, tone(0, 0), tone(0, 0), tone(440, 0.5)), "--size", "500", "--hop", "100", "--pad", "2", "-a", "0.5", "--channel", "3"}
	for name, text := range map[string]string{
		"summary": printedText(t, append([]string{"analyze", "--estimator", "bin"}, args...)...),
		"frames":  printedText(t, append([]string{"analyze", "--track"}, args...)...),
		"picture": drawn(t, "spectrum", args...).Subtitle + " hop 100",
	} {
		for _, want := range []string{"wav, 8 kHz, channel 3 of 3", "a = 0.50", "500 samples, 62.5 ms, 16 Hz/bin, pad 2", "hop 100"} {
			if !strings.Contains(text, want) {
				t.Errorf("%s: no %q in\n%s", name, want, text)
			}
		}
	}
}

func TestEveryFigureOfDistortion(t *testing.T) {
	const amp, second, third, spur, sigma = 0.5, 0.004, 0.003, 0.001, 1e-4
	path := saveWAV(t, figureRate, 64, 0.512, chord(tone(701, amp), tone(1402, second), tone(2103, third), tone(3210, spur), hiss(sigma)))
	signal, harmonics, noise := amp*amp/2, (second*second+third*third)/2, spur*spur/2+sigma*sigma
	sinad := 10 * math.Log10(signal/(harmonics+noise))
	want := truths{
		"sinad_db": {sinad, 0.1}, "distortion_snr_db": {10 * math.Log10(signal/noise), 0.2}, "thd_db": {10 * math.Log10(harmonics/signal), 0.1},
		"sfdr_db": {dbOfAmp(amp / second), 0.1}, "enob": {(sinad - 1.76) / 6.02, 0.02},
	}
	for _, mode := range []string{"--track=false", "--track"} {
		args := analyzeInFrames(path, "--distortion", mode)
		for _, format := range dataFormats {
			printedRows(t, format, args...)[0].check(t, want)
		}
		row := matched(t, printedText(t, args...), `SINAD (?P<sinad_db>\S+) dB +SNR (?P<distortion_snr_db>\S+) dB +`+
			`THD (?P<thd_db>\S+) dB \((?P<percent>\S+) %\) +SFDR (?P<sfdr_db>\S+) dB +ENOB (?P<enob>\S+)`)
		row.check(t, want)
		row.check(t, truths{"percent": {100 * math.Sqrt(harmonics/signal), 0.02}})
	}
}

func TestEveryFigureOfANote(t *testing.T) {
	// A stiff string a little above B3, which a violin's D4 string is nearest to.
	const freq, stiffness, partials = 250.0, 4e-4, 8
	partialFreq := func(n float64) float64 { return n * freq * math.Sqrt((1+stiffness*n*n)/(1+stiffness)) }
	partialLevel := func(n float64) float64 { return -12 - 3*n }
	waves := []wave{hiss(1e-4)}
	for n := 1.0; n <= partials; n++ {
		waves = append(waves, tone(partialFreq(n), math.Pow(10, partialLevel(n)/20)))
	}
	args := analyzeInFrames(saveWAV(t, figureRate, 64, 1.5, chord(waves...)), "--instrument", "violin")
	cents, stringCents := centsAbove(freq, 440*math.Exp2(-10.0/12)), centsAbove(freq, 440*math.Exp2(-7.0/12))
	want := truths{"pitch_freq": {freq, 0.002}, "cents": {cents, 0.02}, "string_cents": {stringCents, 0.02}}
	// A summary has the first partial's own uncertainty, which is the bound.
	bound := cramerRao(1.5*figureRate, partialLevel(1)-3+80) / 1.5
	for mode, doubt := range map[string][2]float64{"--track=false": {bound, bound / 3}, "--track": {0.001, 0.00099}} {
		want["pitch_freq_sd"] = doubt
		for _, format := range dataFormats {
			rows := printedRows(t, format, append(args, mode)...)
			last := rows[len(rows)-1]
			last.check(t, want)
			last.check(t, truths{"inharmonicity": {stiffness, 0.01 * stiffness}})
			if last["note"] != "B3" || last["string"] != "D4" {
				t.Errorf("%s, %s: %v", mode, format, last)
			}
		}
		matched(t, printedText(t, append(args, mode)...),
			`(?s).*B3 (?P<cents>\S+) cents, (?P<pitch_freq>\S+) ± (?P<pitch_freq_sd>\S+) Hz; (?P<string_cents>\S+) cents from the D4 string`).check(t, want)
	}

	table := printedText(t, args...)
	matched(t, table, `B = (?P<B>\S+)`).check(t, truths{"B": {stiffness, 0.01 * stiffness}})
	type summary struct {
		Pitch struct {
			Partials []struct{ Number, Freq, Cents, DBFS float64 }
		}
	}
	listed := decodeLines[summary](t, printedText(t, append(args, "--format", "json")...))[0].Pitch.Partials
	rows := tableRows(t, table, "cents from harmonic")
	if len(listed) != partials || len(rows) != partials {
		t.Fatalf("JSON has %+v, and the table %v", listed, rows)
	}
	for i, p := range listed {
		n := float64(i + 1)
		want := truths{
			"partial": {n, 0}, "freq Hz": {partialFreq(n), 0.02}, "cents from harmonic": {centsAbove(partialFreq(n), n*freq), 0.03}, "dBFS": {partialLevel(n), 0.06},
		}
		rows[i].check(t, want)
		printedRow{"partial": fmt.Sprint(p.Number), "freq Hz": fmt.Sprint(p.Freq), "cents from harmonic": fmt.Sprint(p.Cents), "dBFS": fmt.Sprint(p.DBFS)}.check(t, want)
	}
}

func TestEveryFigureOfAComparison(t *testing.T) {
	const size, trials = 192, 400
	args := []string{"compare", "--estimator", "bin,fit", "-a", "0.75", "--snr", "30,50", "--size", "192", "--pad", "2", "--trials", "400", "--seed", "7"}
	var want []truths
	for _, snr := range []float64{30, 50} {
		bound := cramerRao(size, snr)
		// The nearest of lines half a bin apart misses evenly by up to a quarter, and says so.
		// A fit reaches the bound, with the truth within two deviations in 95 % of trials.
		for _, estimator := range []struct{ rms, coverage float64 }{{0.5 / math.Sqrt(12), 1}, {bound, 0.95}} {
			rms := estimator.rms
			want = append(want, truths{
				"snr_db": {snr, 0}, "found": {trials, 0}, "bias": {0, 3.5 * rms / math.Sqrt(trials)}, "rms": {rms, 0.12 * rms},
				"crb": {bound, 0.005 * bound}, "crb_ratio": {rms / bound, 0.12 * rms / bound}, "coverage": {estimator.coverage, 0.035},
			})
		}
	}
	var exact []printedRow
	for _, format := range dataFormats {
		exact = printedRows(t, format, args...)
		if len(exact) != len(want) {
			t.Fatalf("%s: %v", format, exact)
		}
		for i, row := range exact {
			row.check(t, want[i])
			row.check(t, truths{"a": {0.75, 0}, "size": {size, 0}, "pad": {2, 0}, "trials": {trials, 0}})
		}
	}
	table := printedText(t, args...)
	rows := tableRows(t, table, "RMS/bound")
	if len(rows) != len(want) || !strings.Contains(table, "192 samples, pad 2, 400 trials, seed 7") {
		t.Fatal(table)
	}
	for i, row := range rows {
		for heading, field := range map[string]string{"SNR dB": "snr_db", "found": "found", "RMS": "rms", "bound": "crb", "RMS/bound": "crb_ratio"} {
			row.check(t, truths{heading: want[i][field]})
		}
		bias := exact[i].number(t, "bias")
		row.check(t, truths{"bias": {bias, 0.05 * math.Abs(bias)}, "within 2 sd": {100 * exact[i].number(t, "coverage"), 0.06}})
		if estimator := []string{"bin", "fit"}[i%2]; row["estimator"] != estimator || exact[i]["estimator"] != estimator {
			t.Errorf("row %d is not of %s: %v, %v", i+1, estimator, row, exact[i])
		}
	}
}

func TestAComparisonCountsOnlyTheTonesThatWereFound(t *testing.T) {
	rows := printedRows(t, "json", "compare", "--estimator", "bin", "--window", "hann", "--snr", "-4", "--size", "256", "--trials", "400")
	if found := rows[0].number(t, "found"); found < 40 || found > 280 {
		t.Fatalf("%g tones were found; the test needs many of both kinds", found)
	}
	// The nearest line misses about evenly, by up to half a bin.
	rows[0].check(t, truths{"rms": {1 / math.Sqrt(12), 0.04}, "trials": {400, 0}})
}

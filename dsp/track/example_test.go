package track_test

import (
	"fmt"
	"log"
	"math"

	"finetone/dsp"
	"finetone/dsp/track"
)

// A tone sounds through the middle second of three.
func ExampleTracker() {
	const rate, hop = 8000, 256
	samples := make([]float64, 3*rate)
	for k := rate; k < 2*rate; k++ {
		samples[k] = 0.5 * math.Sin(2*math.Pi*697*float64(k)/rate)
	}
	settings := dsp.DefaultSettings(rate)
	analyzer, err := dsp.NewAnalyzer(settings)
	if err != nil {
		log.Fatal(err)
	}

	tracker := track.NewTracker(settings, hop, 0)
	var reading dsp.Reading
	for start := 0; start+settings.Size <= len(samples); start += hop {
		analyzer.Analyze(&reading, samples[start:start+settings.Size])
		tracker.Add(float64(start+settings.Size/2)/rate, &reading)
	}
	for _, tone := range tracker.Tones(3) {
		fmt.Printf("%.2f Hz from %.1f to %.1f s\n", tone.Freq, tone.Start, tone.End)
	}
	// Output: 697.00 Hz from 1.0 to 2.0 s
}

package pitch_test

import (
	"fmt"
	"math"

	"finetone/dsp/pitch"
)

// The note is found although its fundamental is missing.
func Example() {
	const rate = 48000
	samples := make([]float64, pitch.History(rate))
	for k := range samples {
		for partial := 2.0; partial <= 6; partial++ {
			samples[k] += 0.1 * math.Sin(2*math.Pi*partial*110.2*float64(k)/rate)
		}
	}

	reading := pitch.NewDetector(rate).Hear(samples, int64(len(samples)))
	note, cents := pitch.Standard().Nearest(reading.Freq)
	fmt.Printf("%v %+.2f cents\n", note, cents)
	// Output: A2 +3.14 cents
}

package dsp_test

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"finetone/dsp"
)

// The bins are 5.86 Hz apart, and the tone lies between two of them.
func Example() {
	settings := dsp.DefaultSettings(48000)
	analyzer, err := dsp.NewAnalyzer(settings)
	if err != nil {
		log.Fatal(err)
	}
	frame := make([]float64, settings.Size)
	for k := range frame {
		frame[k] = 0.5 * math.Sin(2*math.Pi*440.25*float64(k)/settings.Rate+0.7)
	}

	var reading dsp.Reading
	analyzer.Analyze(&reading, frame)
	for _, peak := range reading.Peaks {
		fmt.Printf("%.4f Hz, %.2f dBFS, %.3f rad\n", peak.Freq, peak.DBFS(), peak.Phase)
	}
	// Output: 440.2500 Hz, -6.02 dBFS, 0.700 rad
}

// Rounding a full-scale sine to 16 bits leaves a SINAD of 98 dB.
func ExampleDistortion() {
	settings := dsp.DefaultSettings(48000)
	settings.Distortion = true
	analyzer, err := dsp.NewAnalyzer(settings)
	if err != nil {
		log.Fatal(err)
	}
	frame := make([]float64, settings.Size)
	for k := range frame {
		frame[k] = math.Round(32767*math.Sin(2*math.Pi*997*float64(k)/settings.Rate)) / 32768
	}

	var reading dsp.Reading
	analyzer.Analyze(&reading, frame)
	fmt.Printf("%.0f dB, %.1f bits\n", reading.Distortion.SINAD(), reading.Distortion.ENOB())
	// Output: 98 dB, 16.0 bits
}

// Under Hann, a tone midway between two lines gives each 1.42 dB less than its height.
func ExampleCurve() {
	curve := dsp.Curve{Size: 1024, Window: dsp.Window{A: dsp.Hann}, Bins: 100.5, Amp: 1}
	fmt.Printf("%.2f dB\n", 20*math.Log10(cmplx.Abs(curve.Exact(100)/curve.Exact(100.5))))
	// Output: -1.42 dB
}

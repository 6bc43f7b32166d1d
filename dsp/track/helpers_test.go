package track_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"finetone/dsp"
	"finetone/dsp/track"
)

// recording is samples at a rate, to which sounds are added.
type recording struct {
	rate    float64
	samples []float64
}

func silence(rate, seconds float64) *recording {
	return &recording{rate, make([]float64, int(rate*seconds))}
}

// add adds a function of the time since from, up to the time to.
func (r *recording) add(from, to float64, value func(t float64) float64) *recording {
	first := int(from * r.rate)
	for i := first; i < min(int(to*r.rate), len(r.samples)); i++ {
		r.samples[i] += value(float64(i-first) / r.rate)
	}
	return r
}

const forever = 1e6 // seconds

func sine(freq, amp, phase float64) func(float64) float64 {
	return func(t float64) float64 { return amp * math.Sin(2*math.Pi*freq*t+phase) }
}

// harmonics is a series that falls as 1/n, for a fundamental whose phase is given in cycles.
func harmonics(count int, cycles func(float64) float64) func(float64) float64 {
	return func(t float64) (sum float64) {
		angle := 2 * math.Pi * cycles(t)
		for k := 1.0; k <= float64(count); k++ {
			sum += 0.2 / k * math.Sin(k*angle+k*k)
		}
		return sum
	}
}

func (r *recording) hiss(sd float64, seed uint64) *recording {
	random := rand.New(rand.NewPCG(seed, 12))
	return r.add(0, forever, func(float64) float64 { return sd * random.NormFloat64() })
}

// pink adds noise from low-pass filters two octaves apart.
func (r *recording) pink(sd float64, seed uint64) *recording {
	random := rand.New(rand.NewPCG(seed, 13))
	var states [8]float64
	return r.add(0, forever, func(float64) (sum float64) {
		white, pull := random.NormFloat64(), 1.0
		for i := range states {
			states[i] += pull * (white - states[i])
			sum, pull = sum+states[i]*float64(int(1)<<i), pull/4
		}
		return sd * sum / 4
	})
}

func (r *recording) tones() []track.Tone {
	finder := track.NewFinder(dsp.DefaultSettings(r.rate), 0)
	finder.Add(r.samples)
	return finder.Tones()
}

func (r *recording) exactly(t *testing.T, count int) []track.Tone {
	t.Helper()
	tones := r.tones()
	if len(tones) != count {
		for _, tone := range tones[:min(len(tones), count+3)] {
			t.Logf("%.4f ± %.2g Hz at %.1f dBFS, from %.3f to %.3f s", tone.Freq, tone.FreqSD, tone.DBFS(), tone.Start, tone.End)
		}
		t.Fatalf("%d tones, want %d", len(tones), count)
	}
	return tones
}

func closest(tones []track.Tone, freq float64) track.Tone {
	return slices.MinFunc(append(tones, track.Tone{}), func(a, b track.Tone) int {
		return int(math.Copysign(1, math.Abs(a.Freq-freq)-math.Abs(b.Freq-freq)))
	})
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

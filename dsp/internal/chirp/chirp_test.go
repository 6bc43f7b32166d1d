package chirp

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestTheLinesAreThoseOfADirectDFT(t *testing.T) {
	rng, worst := rand.New(rand.NewPCG(1, 2)), 0.0
	for _, size := range []int{64, 1001, 4096} {
		tone := New(size)
		for trial := range 40 {
			fastest := []float64{0, 1e-6, 1, float64(size) / 12}[trial%4]
			s := Shape{rng.Float64() - 0.5, float64(trial%3) * 4 * rng.NormFloat64(), fastest * (2*rng.Float64() - 1)}
			tone.Load(s, Moments)
			for _, from := range []int{-20, 10, size/2 - 20, -size - 5, rng.IntN(size)} {
				lines := [Moments][]complex128{make([]complex128, 40), make([]complex128, 40), make([]complex128, 40)}
				tone.Fill(&lines, from)
				for i := trial % 5; i < 40; i += 5 {
					var want [Moments]complex128
					for k := range size {
						v := float64(k) / float64(size)
						u := v - 0.5
						z := cmplx.Rect(math.Exp(-s.Fade*u)/float64(size), 2*math.Pi*(s.Offset*u+s.Glide*u*u/2-float64(from+i)*v))
						want[0], want[1], want[2] = want[0]+z, want[1]+z*complex(u, 0), want[2]+z*complex(u*u, 0)
					}
					for moment := range want {
						miss := cmplx.Abs(lines[moment][i]-want[moment]) / math.Exp(math.Abs(s.Fade)/2)
						worst = max(worst, miss)
						if !(miss < 1e-8*math.Pow10(moment)) {
							t.Fatalf("N = %d, %+v: moment %d of line %d is off by %g", size, s, moment, from+i, miss)
						}
					}
				}
			}
		}
	}
	t.Logf("worst error: %.2g", worst)
}

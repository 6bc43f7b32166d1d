package vector

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// atEveryLength runs a test with the kernels, if there are any, and without. It is given complex noise.
func atEveryLength(t *testing.T, test func(n int, noise []complex128) (got, want []float64)) {
	defer func(was bool) { hasKernels = was }(hasKernels)
	for _, hasKernels = range []bool{hasKernels, false} {
		for n := range 40 {
			rng, noise := rand.New(rand.NewPCG(1, uint64(n))), make([]complex128, 4*n+2)
			for i := range noise {
				noise[i] = complex(rng.Float64(), rng.Float64())
			}
			got, want := test(n, noise)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9*(1+math.Abs(b)) }) {
				t.Fatalf("%d values, kernels %v: %v, want %v", n, hasKernels, got, want)
			}
		}
	}
}

func TestPower(t *testing.T) {
	atEveryLength(t, func(n int, lines []complex128) (got, want []float64) {
		got = make([]float64, n)
		for i := range n {
			want = append(want, math.Pow(cmplx.Abs(lines[i+1]-0.3*(lines[i]+lines[i+2])), 2))
		}
		largest := Power(got, lines, -0.3)
		return append(got, largest), append(want, slices.Max(append(want, 0)))
	})
}

func TestDot(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		values, sum := Parts(noise), 0.0
		for i := range n {
			sum += values[i] * values[n+i]
		}
		return []float64{Dot(values[:n], values[n:])}, []float64{sum}
	})
}

func TestAddCotangents(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		const x, p, q = -0.1, 2, 3
		lines, direct, mirror := slices.Clone(noise[:n]), Parts(noise[n:]), Parts(noise[2*n:])
		AddCotangents(lines, direct, mirror, math.Tan(x), p, q)
		for i := range n {
			u, v := 1/math.Tan(x-math.Atan(direct[i])), 1/math.Tan(x+math.Atan(mirror[i]))
			want = append(want, real(noise[i])+p*(u+v)+2*q, imag(noise[i])+q*(u-v))
		}
		return Parts(lines), want
	})
}

func TestAbove(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		values := Parts(noise)[:n]
		first := slices.IndexFunc(append(slices.Clone(values), 1), func(v float64) bool { return v > 0.93 })
		return []float64{float64(Above(values, 0.93))}, []float64{float64(first)}
	})
}

func TestValleys(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		got = make([]float64, n)
		Valleys(got, Parts(noise))
		for i := range n {
			want = append(want, slices.Min(Parts(noise)[8*i:][:8]))
		}
		return got, want
	})
}

func TestSevenths(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		for block := range slices.Chunk(Parts(noise)[:8*n], 32) {
			want = append(want, slices.Sorted(slices.Values(block))[6])
		}
		got = make([]float64, len(want))
		Sevenths(got, Parts(noise)[:8*n])
		return got, want
	})
}

func TestPolynomial(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		c := [9]complex128{1, 2i, -3, 4 + 1i, 5, -6i, 7, 8 - 2i, 9}
		values, sums, xs := make([]complex128, n), make([]complex128, n), Parts(noise)
		Polynomial(values, xs, &c)
		for i := range n {
			for k := range c {
				sums[i] += c[k] * complex(math.Pow(xs[i], float64(k)), 0)
			}
		}
		return Parts(values), Parts(sums)
	})
}

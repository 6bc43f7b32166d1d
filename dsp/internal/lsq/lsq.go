// Package lsq solves small linear least-squares problems by their normal equations.
// gonum's mat would allocate on every frame.
package lsq

import (
	"math"
	"slices"

	"finetone/dsp/internal/vector"
)

// Problem gathers rows and solves for the unknowns. Its zero value is ready for Reset.
type Problem struct {
	n, rows  int
	normal   []float64 // the lower triangle of JᵀJ, and after Solve its Cholesky factor
	solution []float64 // Jᵀy, and after Solve the unknowns
	work     []float64
	squares  float64
}

// Reset begins a problem of n unknowns.
func (p *Problem) Reset(n int) {
	p.n, p.rows, p.squares = n, 0, 0
	p.normal, p.solution, p.work = zeros(p.normal, n*n), zeros(p.solution, n), zeros(p.work, n)
}

func zeros(old []float64, n int) []float64 {
	old = slices.Grow(old[:0], n)[:n]
	clear(old)
	return old
}

// Add says that row · unknowns should be y.
func (p *Problem) Add(row []float64, y float64) {
	p.rows++
	p.squares += y * y
	for i, a := range row[:p.n] {
		if a == 0 {
			continue
		}
		p.solution[i] += a * y
		sums := p.normal[i*p.n:][:i+1]
		for j, b := range row[:len(sums)] {
			sums[j] += a * b
		}
	}
}

// SetColumns begins a problem whose rows are the real and the imaginary parts of some lines.
func (p *Problem) SetColumns(columns [][]complex128, y []complex128) {
	p.Reset(len(columns))
	p.rows, p.squares = 2*len(y), dot(y, y)
	for i, column := range columns {
		p.solution[i] = dot(column, y)
		for j, other := range columns[:i+1] {
			p.normal[i*p.n+j] = dot(column, other)
		}
	}
}

func dot(a, b []complex128) float64 { return vector.Dot(vector.Parts(a), vector.Parts(b)) }

// Solve returns the unknowns, valid until Reset, and the sum of the squared gaps that
// they leave. ok is false if the rows do not determine them.
func (p *Problem) Solve() (unknowns []float64, squares float64, ok bool) {
	n, l := p.n, p.normal
	if p.rows < n {
		return nil, 0, false
	}
	for i := range n {
		diagonal := l[i*n+i]
		for j := 0; j <= i; j++ {
			sum := l[i*n+j]
			for k := range j {
				sum -= l[i*n+k] * l[j*n+k]
			}
			switch {
			case j < i:
				l[i*n+j] = sum / l[j*n+j]
			case sum > 1e-13*diagonal: // else this unknown is a mix of the others, but for rounding
				l[i*n+i] = math.Sqrt(sum)
			default:
				return nil, 0, false
			}
		}
	}
	x := p.solution
	squares = max(0, p.squares-p.forward(x))
	p.backward(x)
	return x, squares, true
}

// backward replaces x with L⁻ᵀx.
func (p *Problem) backward(x []float64) {
	for i := p.n - 1; i >= 0; i-- {
		for k := i + 1; k < p.n; k++ {
			x[i] -= p.normal[k*p.n+i] * x[k]
		}
		x[i] /= p.normal[i*p.n+i]
	}
}

// forward replaces x with L⁻¹x, and returns its squared length.
func (p *Problem) forward(x []float64) (squares float64) {
	for i := range x {
		for k := range i {
			x[i] -= p.normal[i*p.n+k] * x[k]
		}
		x[i] /= p.normal[i*p.n+i]
		squares += x[i] * x[i]
	}
	return squares
}

// Variance is that of a solved unknown when each row's is 1.
func (p *Problem) Variance(unknown int) float64 {
	clear(p.work)
	p.work[unknown] = 1
	return p.forward(p.work)
}

// Covariances are those of a solved unknown with each unknown, when each row's variance is 1.
// They are valid until the next call.
func (p *Problem) Covariances(unknown int) []float64 {
	p.Variance(unknown)
	p.backward(p.work)
	return p.work
}

// Freedom is the number of rows less that of the unknowns.
func (p *Problem) Freedom() int { return p.rows - p.n }

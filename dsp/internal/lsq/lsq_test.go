package lsq

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestAgreesWithGonum(t *testing.T) {
	const rows, n = 30, 7
	rng := rand.New(rand.NewPCG(1, 2))
	j, y := mat.NewDense(rows, n, nil), mat.NewVecDense(rows, nil)
	var p Problem
	p.Reset(n)
	for r := range rows {
		for c := range n {
			j.Set(r, c, rng.NormFloat64())
		}
		y.SetVec(r, rng.NormFloat64())
		p.Add(j.RawRowView(r), y.AtVec(r))
	}
	var want, gaps mat.VecDense
	var inverse mat.Dense
	inverse.Mul(j.T(), j)
	if want.SolveVec(j, y) != nil || inverse.Inverse(&inverse) != nil {
		t.Fatal("gonum found no solution")
	}
	gaps.MulVec(j, &want)
	gaps.SubVec(&gaps, y)
	got, squares, ok := p.Solve()
	if !ok || math.Abs(squares-mat.Dot(&gaps, &gaps)) > 1e-12 {
		t.Fatalf("squares %g, ok %v", squares, ok)
	}
	for c := range n {
		if math.Abs(got[c]-want.AtVec(c)) > 1e-12 || math.Abs(p.Variance(c)-inverse.At(c, c)) > 1e-12 {
			t.Errorf("unknown %d is %g with variance %g", c, got[c], p.Variance(c))
		}
	}
}

func TestUndeterminedUnknownsAreRefused(t *testing.T) {
	var p Problem
	p.Reset(2)
	for _, x := range []float64{1, 2, 3} {
		p.Add([]float64{x, 3 * x}, 1)
	}
	if _, _, ok := p.Solve(); ok {
		t.Error("two like columns were solved for")
	}
}

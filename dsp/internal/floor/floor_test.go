package floor

import (
	"math"
	"math/rand/v2"
	"testing"
)

// floorsOf gives the mean floor in dB, over many Hann spectra of noise whose lines have the given mean powers.
func floorsOf(powers []float64, reachBits uint) []float64 {
	const spectra = 200
	rng, means := rand.New(rand.NewPCG(1, 2)), make([]float64, len(powers))
	levels, floors := make([]Level, len(powers)), make([]Level, len(powers))
	line := func() complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) }
	var f Flanks
	for range spectra {
		below, here := line(), line()
		for i, power := range powers {
			above := line()
			z := here - (below+above)/2 // its mean square is 3
			levels[i], below, here = LevelOf(power*(real(z)*real(z)+imag(z)*imag(z))/3), here, above
		}
		f.Under(floors, levels, reachBits)
		for i, floor := range floors {
			means[i] += 10 * math.Log10(floor.Power()) / spectra
		}
	}
	return means
}

func TestFloorOfWhiteNoiseIsItsMeanPower(t *testing.T) {
	powers := make([]float64, 2001)
	for i := range powers {
		powers[i] = 1e-3
	}
	for _, bits := range []uint{3, 6, 8} {
		floors := floorsOf(powers, bits)
		for _, line := range []int{300, 1000, 1700} {
			if math.Abs(floors[line]+30) > 1 {
				t.Errorf("reach %d, line %d: %.2f dB, want -30", 1<<bits, line, floors[line])
			}
		}
	}
}

func TestFloorFollowsASteepEdge(t *testing.T) {
	const from, to, bits = 100, 200, 3
	powers := make([]float64, 300)
	for i := range powers {
		if powers[i] = 1e-6; i >= from && i < to {
			powers[i] = 1
		}
	}
	for i, floor := range floorsOf(powers, bits) {
		// At the edges only one side is in the band, which is lower than the higher of two.
		if i >= from && i < to && math.Abs(floor) > 3 {
			t.Errorf("line %d, in the band: %.1f dB, want 0", i, floor)
		}
		if beyond := max(from-i, i-to+1); beyond >= lobe+1<<bits && math.Abs(floor+60) > 3 {
			t.Errorf("line %d, outside the band: %.1f dB, want -60", i, floor)
		}
	}
}

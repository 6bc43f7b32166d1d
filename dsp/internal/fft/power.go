package fft

// Power sets dst[i] to |lines[i+1] + tap·(lines[i] + lines[i+2])|², which is the power
// of line i+1 under a raised-cosine window. It returns the largest, ignoring NaN.
func Power(dst []float64, lines []complex128, tap float64) float64 {
	largest := 0.0
	for i := range dst {
		sides := lines[i] + lines[i+2]
		re, im := real(lines[i+1])+tap*real(sides), imag(lines[i+1])+tap*imag(sides)
		if dst[i] = re*re + im*im; dst[i] > largest {
			largest = dst[i]
		}
	}
	return largest
}

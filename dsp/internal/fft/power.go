package fft

// Power sets dst[i] to |lines[i+1] + tap·(lines[i] + lines[i+2])|², which is the power
// of line i+1 under a raised-cosine window. It returns the largest, ignoring NaN.
func Power(dst []float64, lines []complex128, tap float64) float64 {
	n := 0
	largest := 0.0
	if vectors {
		n = len(dst) &^ 3
		largest = powerVector(dst[:n], lines[:n+2], tap)
	}
	return max(largest, powerPortable(dst[n:], lines[n:], tap))
}

// SumOfSquares adds up the squares of samples.
func SumOfSquares(samples []float64) (sum float64) {
	n := 0
	if vectors {
		n = len(samples) &^ 15
		sum = sumOfSquaresVector(samples[:n])
	}
	for _, s := range samples[n:] {
		sum += s * s
	}
	return sum
}

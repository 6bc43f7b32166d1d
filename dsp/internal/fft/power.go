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

// Dot is the sum of the products of a's values with as many of b's.
func Dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for len(a) >= 4 && len(b) >= 4 {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
		a, b = a[4:], b[4:]
	}
	for i, value := range a {
		s0 += value * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

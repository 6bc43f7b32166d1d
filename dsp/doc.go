// Package dsp measures the tones in a frame of samples more finely than the
// spacing of its Fourier transform. An [Analyzer] takes samples and gives a
// [Reading]. The package does no I/O.
//
// # Symbols
//
// A frame has N samples s[k]. A tone is
//
//	s[k] = A·sin(2πλk/N + φ)
//
// with full scale at A = 1, φ in radians at the frame's first sample, and λ its
// frequency in bins; one bin is rate/N Hz. The frame's lines are
//
//	S_i = (1/N) Σ s[k]·e^(-j2πik/N)
//
// and Δ = λ - i is a tone's offset from line i. The window parameter a is that of
//
//	w[k] = (1 - a·cos(2πk/N)) / (1+a)
//
// # Sources
//
// Equation numbers in brackets are those of A. Faragó and I. Novák, "High accuracy
// frequency determination from discrete spectra", Periodica Polytechnica Electrical
// Engineering 32, with the corrections in docs/method.md. The quadratic estimator is
// from J. O. Smith, "Quadratic interpolation of spectral peaks", in Spectral Audio
// Signal Processing.
package dsp

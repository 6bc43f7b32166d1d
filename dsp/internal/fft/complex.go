package fft

// Complex transforms complex samples. It is not safe for concurrent use.
type Complex struct{ inner *stockham }

// NewComplex prepares a transform of so many points, a power of two from 8.
func NewComplex(points int) *Complex { return &Complex{newStockham(points)} }

// Transform returns Σ samples[k]·e^(-j2πik/N) for each i, valid until the next call.
func (t *Complex) Transform(samples []complex128) []complex128 { return t.inner.transform(samples) }

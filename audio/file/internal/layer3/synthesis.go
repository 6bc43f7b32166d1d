package layer3

// taps is how many slots of subband samples reach into one slot of output.
const taps = 16

// synthesis is the polyphase filter that joins 32 subbands. Of each slot s it keeps
// X[n] = Σ s[k] cos(π/64 n(2k+1)), by n and then time. The standard's 64 values V[i]
// are X[16+i], which beyond 31 repeats: X[32] = 0, and X[64±n] = -X[n].
type synthesis [subbands][taps - 1 + slots]float64

// weights are the window D, arranged for the outputs j and 32-j, which are made of the
// same values: X[16-j] at the even taps, counting from the oldest, and X[16+j] at the odd.
// Output 16, which has no such twin, takes the place of 32.
var weights = func() (w [subbands / 2][2][taps]float64) {
	window := func(i int) float64 { return float64(lowPass[min(i, 512-i)]) * float64(1-i/64%2*2) / 65536 }
	for j := range w {
		for age := range taps / 2 {
			odd, even, at := taps-1-2*age, taps-2-2*age, 64*age
			w[j][0][odd], w[j][0][even] = window(at+j), -window(at+32+j)
			if j == 0 {
				w[j][1][even] = -window(at + 48)
			} else {
				w[j][1][odd], w[j][1][even] = -window(at+32-j), -window(at+64-j)
			}
		}
	}
	return w
}()

// run gives a granule's samples to every stride-th place of dst.
func (s *synthesis) run(dst []float64, stride int, in *subbandSamples) {
	for t := range in {
		s.put(t, &in[t])
	}
	s.filterEnds(dst, stride)
	for j := 1; j < subbands/2; j++ {
		filterPair(dst[j*stride:], dst[(subbands-j)*stride:], subbands*stride, &s[16-j], &s[16+j], &weights[j])
	}
	for n := range s {
		*(*[taps - 1]float64)(s[n][:]) = [taps - 1]float64(s[n][slots:])
	}
}

// filterEnds makes outputs 0 and 16 of every slot.
func (s *synthesis) filterEnds(dst []float64, stride int) {
	u, v := &weights[0][0], &weights[0][1]
	for t := range slots {
		a, b := (*[taps]float64)(s[16][t:]), (*[taps]float64)(s[0][t:])
		var even, odd, middle float64
		for i := 0; i < taps-1; i += 2 {
			even += a[i] * u[i]
			odd += a[i+1] * u[i+1]
			middle += b[i] * v[i]
		}
		dst[t*subbands*stride], dst[(t*subbands+16)*stride] = even+odd, middle
	}
}

// filterPair makes outputs j and 32-j of every slot. Most of the decoder's time is spent
// here, so the taps are written out.
func filterPair(first, second []float64, stride int, even, odd *[taps - 1 + slots]float64, w *[2][taps]float64) {
	u, v := &w[0], &w[1]
	for t := range slots {
		a, b := (*[taps]float64)(even[t:]), (*[taps]float64)(odd[t:])
		p, q := a[0]*u[0]+b[1]*u[1], a[0]*v[0]+b[1]*v[1]
		p, q = p+(a[2]*u[2]+b[3]*u[3]), q+(a[2]*v[2]+b[3]*v[3])
		p, q = p+(a[4]*u[4]+b[5]*u[5]), q+(a[4]*v[4]+b[5]*v[5])
		p, q = p+(a[6]*u[6]+b[7]*u[7]), q+(a[6]*v[6]+b[7]*v[7])
		p, q = p+(a[8]*u[8]+b[9]*u[9]), q+(a[8]*v[8]+b[9]*v[9])
		p, q = p+(a[10]*u[10]+b[11]*u[11]), q+(a[10]*v[10]+b[11]*v[11])
		p, q = p+(a[12]*u[12]+b[13]*u[13]), q+(a[12]*v[12]+b[13]*v[13])
		p, q = p+(a[14]*u[14]+b[15]*u[15]), q+(a[14]*v[14]+b[15]*v[15])
		first[t*stride], second[t*stride] = p, q
	}
}

// halvings are the secants of the first two steps of put, in the order that it needs them.
var halvings = func() (h [8]struct{ outer, inner, next float64 }) {
	for i := range h {
		h[i].outer, h[i].inner, h[i].next = secant(i, 32), secant(15-i, 32), secant(i, 16)
	}
	return h
}()

// put stores the X of slot t, by Lee's method (1984): the sums of mirrored inputs give the
// even terms, and their differences, times secants, give neighbours that add up to the odd.
// Two such steps leave four transforms of 8 points.
func (s *synthesis) put(t int, x *[subbands]float64) {
	var parts [4][8]float64
	for i := range 8 {
		h := &halvings[i]
		sum0, sum1 := x[i]+x[31-i], x[15-i]+x[16+i]
		diff0, diff1 := (x[i]-x[31-i])*h.outer, (x[15-i]-x[16+i])*h.inner
		parts[0][i], parts[1][i] = sum0+sum1, (sum0-sum1)*h.next
		parts[2][i], parts[3][i] = diff0+diff1, (diff0-diff1)*h.next
	}
	dct8(&parts)
	t += taps - 1
	var above1, above2, above3 float64
	for k := 7; k >= 0; k-- {
		shared, four := parts[3][k]+above3, (*[4][taps - 1 + slots]float64)(s[4*k:])
		four[0][t], four[1][t] = parts[0][k], parts[2][k]+shared
		four[2][t], four[3][t] = parts[1][k]+above1, shared+above2
		above1, above2, above3 = parts[1][k], parts[2][k], parts[3][k]
	}
}

// dct8 replaces each part x by Σ x[k] cos(π/16 n(2k+1)), in three more such steps.
func dct8(parts *[4][8]float64) {
	const ( // secant(k, n) as secNK
		sec80, sec81, sec82, sec83 = 0.5097955791041592, 0.6013448869350453, 0.8999762231364156, 2.5629154477415055
		sec40, sec41, sec20        = 0.541196100146197, 1.3065629648763764, 0.7071067811865476
	)
	for i := range parts {
		x := &parts[i]
		a0, a1, a2, a3 := x[0]+x[7], x[1]+x[6], x[2]+x[5], x[3]+x[4]
		b0, b1, b2, b3 := (x[0]-x[7])*sec80, (x[1]-x[6])*sec81, (x[2]-x[5])*sec82, (x[3]-x[4])*sec83

		a0, a1, a2, a3 = a0+a3, a1+a2, (a0-a3)*sec40, (a1-a2)*sec41
		last := (a2 - a3) * sec20
		x[0], x[2], x[4], x[6] = a0+a1, a2+a3+last, (a0-a1)*sec20, last

		b0, b1, b2, b3 = b0+b3, b1+b2, (b0-b3)*sec40, (b1-b2)*sec41
		last = (b2 - b3) * sec20
		second, third := b2+b3+last, (b0-b1)*sec20
		x[1], x[3], x[5], x[7] = b0+b1+second, second+third, third+last, last
	}
}

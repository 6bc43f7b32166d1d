package track

import (
	"math"
	"slices"

	"finetone/dsp/internal/order"
	"finetone/dsp/internal/search"
)

// Noise is what a recording holds beside its sounds.
type Noise struct {
	Amp float64 // of a sine with its power; full scale is 1

	// The recording is empty below Lowest and above Cutoff, in Hz. Each is 0 if there is no such edge.
	Lowest, Cutoff float64
}

// DBFS is the noise's level. A full-scale sine is 0 dBFS.
func (n Noise) DBFS() float64 { return 20 * math.Log10(n.Amp) }

// noiseSums are the blocks' noises, each times its seconds.
type noiseSums struct {
	search.Noise
	seconds float64
}

func (n noiseSums) plus(block search.Noise, seconds float64) noiseSums {
	n.Mean, n.Calm, n.seconds = n.Mean+seconds*block.Mean, n.Calm+seconds*block.Calm, n.seconds+seconds
	if len(block.Spectrum) > len(n.Spectrum) { // a fragment has a coarser one, and is left out
		n.Spectrum, n.Bin = make([]float64, len(block.Spectrum)), block.Bin
	}
	if len(block.Spectrum) == len(n.Spectrum) {
		n.Spectrum = slices.Clone(n.Spectrum)
		for bin, power := range block.Spectrum {
			n.Spectrum[bin] += seconds * power
		}
	}
	return n
}

// beside is the noise that some sounds leave.
func (n noiseSums) beside(sounds []Sound) (noise Noise) {
	if n.Mean == 0 {
		return noise
	}
	noise.Amp = math.Sqrt(n.Mean / n.seconds)
	if slices.ContainsFunc(sounds, func(s Sound) bool { return s.Freq == 0 }) {
		noise.Amp = math.Sqrt(n.Calm / n.seconds)
	}
	levels, lowest := n.bands()
	freqOf := func(band float64) float64 { return lowest * math.Exp2(band/bandsPerOctave) }
	if band, ok := edgeOf(levels); ok && !slices.ContainsFunc(sounds, func(s Sound) bool { return s.Low > freqOf(band+edgeSpan) }) {
		noise.Cutoff = freqOf(band)
	}
	slices.Reverse(levels)
	if band, ok := edgeOf(levels); ok {
		freq := freqOf(float64(len(levels)-1) - band)
		if !slices.ContainsFunc(sounds, func(s Sound) bool { return s.Freq > 0 && s.Freq < freq }) {
			noise.Lowest = freq
		}
	}
	return noise
}

// An edge is a fall by edgeDepth dB within edgeSpan bands, after which nothing comes back.
const (
	bandsPerOctave      = 96
	edgeSpan, edgeDepth = bandsPerOctave / 4, 20
)

// bands are the spectrum's levels in dB, from some Hz up. Each is the median of a few bins, so that no tone shows.
func (n noiseSums) bands() (levels []float64, lowest float64) {
	const firstBin, reach = 3, 3
	var near []float64
	for place := float64(firstBin); place < float64(len(n.Spectrum)-1); place *= math.Exp2(1.0 / bandsPerOctave) {
		bin := int(place + 0.5)
		near = append(near[:0], n.Spectrum[max(bin-reach, 1):min(bin+reach+1, len(n.Spectrum))]...)
		levels = append(levels, 10*math.Log10(order.Median(near)))
	}
	return levels, firstBin * n.Bin
}

// edgeOf is the band at which some levels have lost 6 dB on the way down their steepest edge.
func edgeOf(levels []float64) (band float64, ok bool) {
	const lost, fewestBeyond = 6, 3
	deepest, top, at := float64(edgeDepth), 0.0, 0
	for i := edgeSpan; i < len(levels)-fewestBeyond; i++ {
		before := order.Median(slices.Clone(levels[i-edgeSpan : i]))
		if depth := before - slices.Max(levels[min(i+edgeSpan/2, (i+len(levels))/2):]); depth > deepest {
			deepest, top, at = depth, before, i
		}
	}
	if at == 0 {
		return 0, false
	}
	last := min(at+edgeSpan, len(levels)-2)
	for last > 0 && levels[last] < top-lost {
		last--
	}
	return float64(last) + min((levels[last]-top+lost)/(levels[last]-levels[last+1]), 1), true
}

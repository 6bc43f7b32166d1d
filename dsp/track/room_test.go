package track_test

import (
	"math"
)

// This file puts a scene's sounds in a room, and draws its random numbers.

// regularStarts is from 4 to 12 times a period apart, as far as they fit.
func (s *scene) regularStarts(period float64) []float64 {
	count := min(4+s.random.IntN(9), int(0.85*s.seconds()/period))
	return evenTimes(s.uniform(0.03, 0.12)*s.seconds(), period, count)
}

// wander is a smooth random curve, of no mean and an RMS of 1, that turns up to so many times in the scene.
func (s *scene) wander(turns int) func(float64) float64 {
	waves := make([]func(float64) float64, turns)
	for i := range waves {
		waves[i] = sine(float64(i+1)/s.seconds(), math.Sqrt(2/float64(turns)), s.phase())
	}
	return sumOf(waves...)
}

// addInRoom adds a sound, half of the time with echoes that fall by 60 dB in up to so many seconds.
func (s *scene) addInRoom(longest float64, dry *recording) {
	const echoes, echoesDB = 200, -10 // their energy in all, against the sound's
	addDelayed := func(delay int, gain float64) {
		for i, x := range dry.samples[:len(s.samples)-delay] {
			s.samples[i+delay] += gain * x
		}
	}
	addDelayed(0, 1)
	if s.oneIn(2) {
		return
	}
	reverberation := longest * s.uniform(0.4, 1)
	var delays [echoes]int
	var gains [echoes]float64
	var energy float64
	for i := range echoes {
		lateness := s.uniform(0.02, 1)
		delays[i], gains[i] = int(lateness*reverberation*s.rate), s.random.NormFloat64()*gainOf(-60*lateness)
		energy += gains[i] * gains[i]
	}
	for i := range echoes {
		addDelayed(delays[i], gains[i]*gainOf(echoesDB)/math.Sqrt(energy))
	}
}

// Chance.

func (s *scene) uniform(low, high float64) float64 { return low + (high-low)*s.random.Float64() }

func (s *scene) logUniform(low, high float64) float64 {
	return low * math.Pow(high/low, s.random.Float64())
}

func (s *scene) phase() float64 { return s.uniform(0, 2*math.Pi) }

func (s *scene) oneIn(n int) bool { return s.random.IntN(n) == 0 }

func oneOf[T any](s *scene, choices ...T) T { return choices[s.random.IntN(len(choices))] }

// Package pitch finds the note that a sound is, and names it in a tuning.
//
// The tallest peak is often not the note, so the note is taken from the whole series of
// partials. A string of stiffness B has them at
//
//	f_n = n·F·√(1 + B·n²)
//
// and the pitch is f_1 as a weighted fit of the series implies it, present or not.
//
// A [Tuner] follows the note that is being played in a stream, as of its latest sample.
// It finds new notes with a [Detector], which hears the latest samples and nothing else.
// Where frames are shared among goroutines, each can have a Detector, and a [Follower] can
// then take their readings in order and keep a note whose fundamental fades.
package pitch

// Package pitch finds the note that a sound is, and names it in a tuning.
//
// The tallest peak is often not the note, so the note is taken from the whole series of
// partials. A string of stiffness B has them at
//
//	f_n = n·F·√(1 + B·n²)
//
// and the pitch is f_1 as a weighted fit of the series implies it, present or not.
//
// The work is in two parts. A [Detector] hears the latest samples and nothing
// else, so frames can be shared among goroutines. A [Follower] then takes
// those readings in order, and applies what only the past can tell.
package pitch

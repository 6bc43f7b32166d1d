package pitch

import (
	"cmp"
	"math"
	"slices"
)

// Temperament is a way of sizing the twelve semitones.
type Temperament int

// The temperaments.
const (
	Equal        Temperament = iota
	Just                     // five-limit, with the ratios 16/15, 9/8, 6/5, 5/4, 4/3, 45/32, 3/2, 8/5, 5/3, 9/5 and 15/8
	Pythagorean              // pure fifths from the minor third up to the augmented fifth
	Meantone                 // quarter-comma, over the same chain
	Werckmeister             // his third
	Vallotti
	numTemperaments
)

// Temperaments lists every temperament.
func Temperaments() []Temperament {
	all := make([]Temperament, numTemperaments)
	for i := range all {
		all[i] = Temperament(i)
	}
	return all
}

// String is the temperament's name in lower case.
func (t Temperament) String() string {
	if t < 0 || t >= numTemperaments {
		return "unknown"
	}
	return [...]string{"equal", "just", "pythagorean", "meantone", "werckmeister", "vallotti"}[t]
}

var justRatios = [12]float64{1, 16. / 15, 9. / 8, 6. / 5, 5. / 4, 4. / 3, 45. / 32, 3. / 2, 8. / 5, 5. / 3, 9. / 5, 15. / 8}

// The intervals, in cents, that fifths are reckoned in.
var (
	pureFifth        = Cents(2, 3)
	pythagoreanComma = 12*pureFifth - 7*1200
	syntonicComma    = Cents(80, 81)
)

// narrowing is how many cents smaller than pure the fifth is that starts so many fifths
// above the tonic. On C, fifth 0 is from C to G, and -1 from F to C.
func (t Temperament) narrowing(fifth int) float64 {
	switch {
	case t == Meantone:
		return syntonicComma / 4
	case t == Werckmeister && slices.Contains([]int{0, 1, 2, 5}, fifth):
		return pythagoreanComma / 4
	case t == Vallotti && fifth >= -1 && fifth <= 4:
		return pythagoreanComma / 6
	}
	return 0
}

// offset is how many cents above its equal-tempered place the note lies that is so many
// semitones, from 0 to 11, above the tonic.
func (t Temperament) offset(semitones int) (cents float64) {
	switch t {
	case Equal:
		return 0
	case Just:
		return Cents(1, justRatios[semitones]) - 100*float64(semitones)
	}
	fifths := (7*semitones+3)%12 - 3 // from -3 to 8
	for fifth := min(fifths, 0); fifth < max(fifths, 0); fifth++ {
		cents += pureFifth - t.narrowing(fifth) - 700
	}
	if fifths < 0 {
		return -cents
	}
	return cents
}

// Tuning says at what frequency each note should sound.
type Tuning struct {
	A4          float64 // Hz, in every temperament; 0 is 440
	Temperament Temperament
	Tonic       Note // its octave does not count
}

// Standard is equal temperament with A4 at 440 Hz.
func Standard() Tuning { return Tuning{A4: 440} }

func (t Tuning) a4() float64 { return cmp.Or(t.A4, Standard().A4) }

// Freq is the note's frequency in Hz.
func (t Tuning) Freq(n Note) float64 {
	cents := t.Temperament.offset((n - t.Tonic).class()) - t.Temperament.offset((A4 - t.Tonic).class())
	return t.a4() * math.Exp2(float64(n-A4)/12+cents/1200)
}

// Nearest is the note closest to a frequency in Hz, and how many cents above it that is.
// The cents are NaN unless the frequency is positive and finite.
func (t Tuning) Nearest(freq float64) (Note, float64) {
	if !(freq > 0) || math.IsInf(freq, 0) {
		return 0, math.NaN()
	}
	equal := A4 + Note(math.Round(Cents(t.a4(), freq)/100))
	if t.Temperament == Equal {
		return equal, Cents(t.Freq(equal), freq)
	}
	candidates := []Note{equal, equal - 1, equal + 1}
	i, cents := t.NearestOf(candidates, freq)
	return candidates[i], cents
}

// NearestOf is Nearest among some notes, such as an instrument's strings. It returns
// the note's index.
func (t Tuning) NearestOf(notes []Note, freq float64) (index int, cents float64) {
	cents = math.Inf(1)
	for i, n := range notes {
		if c := Cents(t.Freq(n), freq); math.Abs(c) < math.Abs(cents) {
			index, cents = i, c
		}
	}
	return index, cents
}

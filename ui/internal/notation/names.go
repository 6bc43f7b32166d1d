package notation

import (
	"regexp"
	"slices"
	"strings"
)

// Names is a way of writing notes.
type Names int

// The ways.
const (
	Letters Names = iota // C, C#, Bb, B
	German               // C, Cis, B, H
	Solfege              // Do, Do#, Sib, Si
)

// AllNames lists them.
func AllNames() []Names { return []Names{Letters, German, Solfege} }

func (n Names) String() string { return [...]string{"letters", "german", "solfege"}[n] }

var syllables = []string{"La", "Si", "Do", "Re", "Mi", "Fa", "Sol"} // from A

// write takes a note's name in letters, without its octave.
func (n Names) write(name string) string {
	switch irregular := map[string]string{"B": "H", "Bb": "B", "Eb": "Es", "Ab": "As"}; {
	case n == Solfege:
		return syllables[name[0]-'A'] + name[1:]
	case n == Letters:
		return name
	case irregular[name] != "":
		return irregular[name]
	}
	return name[:1] + map[string]string{"#": "is", "b": "es"}[name[1:]]
}

var foreignNote = regexp.MustCompile(`(?i)(^|[, ])(do|re|mi|fa|sol|la|si|[a-h](?:is|es|s)?)([#b♯♭]?)(\d|$)`)

// InLetters rewrites the notes in a typed text. Those that can mean only one thing are understood however notes are
// written. B, As and Es are German only if asked for, since they are also B, A sharp and E sharp.
func (n Names) InLetters(text string) string {
	return foreignNote.ReplaceAllStringFunc(text, func(match string) string {
		parts := foreignNote.FindStringSubmatch(match)
		name := strings.ToLower(parts[2])
		syllable := slices.IndexFunc(syllables, func(s string) bool { return strings.EqualFold(s, name) })
		letter := strings.Replace(strings.ToUpper(name[:1]), "H", "B", 1)
		switch {
		case syllable >= 0:
			name = string(rune('A' + syllable))
		case n == German && name == "b" && parts[3] == "":
			name = "Bb"
		case name[1:] == "is":
			name = letter + "#"
		case name[1:] == "es" || n == German && (name == "as" || name == "es"):
			name = letter + "b"
		case name == "h":
			name = letter
		default:
			return match
		}
		return parts[1] + name + parts[3] + parts[4]
	})
}

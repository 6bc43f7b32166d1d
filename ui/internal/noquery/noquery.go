// Package noquery keeps Bubble Tea from asking the terminal for its background as
// the program starts, which stalls every command for five seconds on a terminal that
// never answers. The viewer asks for itself, without waiting.
//
// Go initialises packages that do not depend on each other in the order of their
// paths, and "finetone" sorts before "github.com".
package noquery

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }

package view

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"finetone/ui/internal/engine"
)

// Group is a heading in the help.
type Group int

// The groups, in their usual order.
const (
	Measure Group = iota
	Look
	Move
	Tune
	Program
	Pointing // no key is in it
)

func (g Group) String() string {
	return [...]string{"Measure", "Look", "Move", "Tune", "Program", "Mouse"}[g]
}

// Key is a row of the help, and the keys that it stands for.
type Key struct {
	key.Binding
	Group Group
	Hint  string // the word for the footer, if it is shown there
}

// Key returns keys of this group, which the help shows as label.
func (g Group) Key(label, help, hint string, keys ...string) Key {
	return Key{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), g, hint}
}

// Binding is what a key does. Its functions are given the index of the key that was pressed.
type Binding struct {
	Key
	Do func(index int)

	// The rest is for when another view is in hand, and does not bind the key itself.
	Away      func(index int) // what the key does then, if anything
	OpensView bool            // it then also brings this view up
	Refusal   string          // what to say if it does nothing

	Applies func() bool // if set, whether the footer shows it now
	Leads   bool        // it then comes first there, whatever its group
	Hidden  bool        // the help leaves it out, since it does nothing in the view in hand
	Joins   bool        // the help has it in the row of the one before
}

// Does binds keys that all do the same.
func (k Key) Does(do func()) Binding { return Binding{Key: k, Do: func(int) { do() }} }

// Steps binds keys that take turns at the directions +1 and -1.
func (k Key) Steps(step func(direction int)) Binding {
	return Binding{Key: k, Do: func(index int) { step(1 - 2*(index%2)) }}
}

// Anywhere makes the binding act in every view.
func (b Binding) Anywhere() Binding {
	b.Away = b.Do
	return b
}

// When has the footer show the binding only while it applies.
func (b Binding) When(applies func() bool) Binding {
	b.Applies = applies
	return b
}

// Unhinted keeps the binding out of the footer.
func (b Binding) Unhinted() Binding {
	b.Hint = ""
	return b
}

// Otherwise gives the reason why the binding does not act in other views.
func (b Binding) Otherwise(refusal string) Binding {
	b.Refusal = refusal
	return b
}

// The keys that mean the same in every view that has them.
var (
	SelectKey = Look.Key("↑ ↓", "choose a peak or a target", "peak", "down", "up")
	ZoomKey   = Look.Key("+ -", "zoom in, out", "zoom", "+", "-", "=", "_")
)

// SelectBinding goes round the peaks in the order of their numbers.
func (c *Context) SelectBinding() Binding {
	return SelectKey.Steps(func(direction int) {
		switch len(c.now.Peaks()) {
		case 0:
			c.Say("there is no peak to select")
		case 1:
			c.Say("there is only one peak")
		default:
			c.Send(engine.StepSelection{Direction: direction})
		}
	})
}

// Cycle is the item after or before current, going round. From one that is not listed
// it starts at the first.
func Cycle[T comparable](items []T, current T, direction int) T {
	i := slices.Index(items, current)
	if i < 0 {
		return items[0]
	}
	return items[(i+direction+len(items))%len(items)]
}

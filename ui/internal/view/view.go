// Package view is what the viewer's screens have in common: the [View] interface, the
// [Context] through which one reaches the rest of the viewer, and the widgets that several
// share. Each view is a package under this one.
package view

import (
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
)

// Kind is what a view's package exports. The viewer lists the kinds, and knows no more of them.
type Kind struct {
	Name  string
	Needs engine.Needs

	// Groups are the groups of keys that the footer shows. The first also leads the help.
	Groups []Group

	// OwnFrames is true of a view that the settings of a frame do not touch.
	OwnFrames bool

	New func(*Context) View
}

// View is one of the viewer's screens, with its own state.
type View interface {
	// Bindings is called once.
	Bindings() []Binding

	// Follow is called for every snapshot, whichever view is in hand.
	Follow(newSource bool)

	// Draw fills the screen between the header and the footer.
	Draw(body chart.Area)

	// DrawSmall fills a terminal that is too small for those. There is a frame.
	DrawSmall(screen chart.Area)

	// Capture is what to save, or false if there is nothing yet. There is a frame.
	Capture() (Capture, bool)
}

// Capture is a view made ready for saving.
type Capture struct {
	Moment string                // what the title says after the source's name
	Draw   func() picture.Figure // called later, in another goroutine
	CSV    []byte
}

package ui

import (
	"os"

	"github.com/muesli/termenv"

	"finetone/ui/internal/chart"
)

// look is what a terminal can show.
type look struct {
	profile      termenv.Profile
	light, ascii bool
}

func (l look) theme() *chart.Theme { return chart.NewTheme(l.profile, !l.light, l.ascii) }

func detectLook(terminal *os.File, ascii bool) look {
	return look{profile: termenv.NewOutput(terminal, termenv.WithTTY(true)).EnvColorProfile(), ascii: ascii}
}

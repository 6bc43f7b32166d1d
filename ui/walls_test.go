package ui

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestNoPackageImportsAcrossAWall(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}}{{range .Deps}} {{.}}{{end}}`, "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	walls := map[string]string{ // who: what it must not depend on
		`^finetone/audio`:               `^finetone/(dsp|ui)`,
		`^finetone/dsp`:                 `^finetone/(audio|ui)`,
		`^finetone/ui/internal/measure`: `bubbletea|/chart$`,
		`^finetone/ui/internal/engine`:  `bubbletea|/internal/view`,
		`^finetone/ui/internal/view`:    `^finetone/ui$|/internal/view/`,
	}
	for who, barred := range walls {
		found := false
		for line := range strings.Lines(string(listing)) {
			paths := strings.Fields(line)
			if !regexp.MustCompile(who).MatchString(paths[0]) {
				continue
			}
			found = true
			for _, path := range paths[1:] {
				if regexp.MustCompile(barred).MatchString(path) {
					t.Errorf("%s depends on %s", paths[0], path)
				}
			}
		}
		if !found {
			t.Errorf("no package matches %s", who)
		}
	}
}

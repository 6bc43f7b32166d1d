package ui

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// picker chooses a file. It offers every file, since a name does not tell a format, but
// those named like sound come first.
// Bubbles has one, but that writes names to the terminal as they are.
type picker struct {
	list
	folder  string
	folders int // how many of the rows, at the top, are folders
}

// folderRead is a folder's rows for a picker, and the name to put the cursor on.
type folderRead struct {
	picker
	focus string
}

func (m *model) openPicker() {
	m.overlay = &picker{list: list{placeholder: "reading…"}}
	if m.ctx.Now().File {
		m.later(readFolder(filepath.Split(m.ctx.Now().Info.Name)))
	} else {
		m.later(readFolder(".", ""))
	}
}

var soundName = regexp.MustCompile(`(?i)\.(wav|w64|rf64|bwf|aif[fc]?|flac|mp[34]|og[ga]|opus|m4a|aac|au|caf|wma|wv|mk[av]|webm|mov)$`)

func readFolder(folder, focus string) tea.Cmd {
	return func() tea.Msg {
		if absolute, err := filepath.Abs(folder); err == nil {
			folder = absolute
		}
		entries, err := os.ReadDir(folder)
		if err != nil {
			return outcome{err.Error(), true}
		}
		slices.SortStableFunc(entries, func(a, b os.DirEntry) int { return cmp.Compare(strings.ToLower(a.Name()), strings.ToLower(b.Name())) })
		folders := []row{{name: "../", ink: chart.Accent}}
		var sounds, others []row
		for _, entry := range entries {
			switch stat, err := os.Stat(filepath.Join(folder, entry.Name())); {
			case err != nil || strings.HasPrefix(entry.Name(), "."):
			case stat.IsDir():
				folders = append(folders, row{name: entry.Name() + "/", ink: chart.Accent})
			case !stat.Mode().IsRegular():
			case soundName.MatchString(entry.Name()):
				sounds = append(sounds, row{name: entry.Name(), detail: units.Bytes(stat.Size())})
			default:
				others = append(others, row{name: entry.Name(), detail: units.Bytes(stat.Size()), ink: chart.Dim})
			}
		}
		return folderRead{picker{list{rows: slices.Concat(folders, sounds, others)}, folder, len(folders)}, focus}
	}
}

func (m *model) receiveFolder(read folderRead) {
	if p, ok := m.overlay.(*picker); ok {
		*p = read.picker
		p.moveTo(max(1, slices.IndexFunc(p.rows, func(r row) bool { return r.name == read.focus })))
	}
}

func (p *picker) draw(m *model, screen chart.Area) {
	keys := []chart.Phrase{view.KeyHint("enter", "open"), view.KeyHint("esc", "close"), view.KeyHint("←", "parent folder")}
	p.list.draw(m, screen, "Open a file in "+filepath.Base(p.folder), keys, func() { p.choose(m) })
}

func (p *picker) key(m *model, k tea.KeyMsg) {
	switch {
	case p.move(k):
	case key.Matches(k, chooseKey):
		p.choose(m)
	case key.Matches(k, backKey):
		p.goUp(m)
	case key.Matches(k, closeKey, openKey):
		m.overlay = nil
	}
}

func (p *picker) goUp(m *model) {
	m.later(readFolder(filepath.Join(p.folder, ".."), filepath.Base(p.folder)+"/"))
}

func (p *picker) choose(m *model) {
	switch {
	case p.at == 0:
		p.goUp(m)
	case p.at < p.folders:
		m.later(readFolder(filepath.Join(p.folder, p.rows[p.at].name), ""))
	default:
		m.switchSource(engine.PlayFile{Path: filepath.Join(p.folder, p.rows[p.at].name)})
	}
}

// switchSource has the engine open a source, and play it if it does.
func (m *model) switchSource(play engine.Command) {
	m.overlay = nil
	m.ctx.Send(play)
	m.setPaused(false)
}

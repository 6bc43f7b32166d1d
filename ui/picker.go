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

	"finetone/audio"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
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

func (m *model) openPicker() tea.Cmd {
	m.overlay = &picker{list: list{placeholder: "reading…"}}
	if m.now.file {
		return readFolder(filepath.Split(m.now.info.Name))
	}
	return readFolder(".", "")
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
	keys := []chart.Phrase{keyHint("enter", "open"), keyHint("esc", "close"), keyHint("←", "parent folder")}
	p.list.draw(m, screen, "Open a file in "+filepath.Base(p.folder), keys, func() tea.Cmd { return p.choose(m) })
}

func (p *picker) key(m *model, k tea.KeyMsg) tea.Cmd {
	switch {
	case p.move(k):
	case key.Matches(k, chooseKey):
		return p.choose(m)
	case key.Matches(k, backKey):
		return p.goUp()
	case key.Matches(k, closeKey, openKey):
		m.overlay = nil
	}
	return nil
}

func (p *picker) goUp() tea.Cmd {
	return readFolder(filepath.Join(p.folder, ".."), filepath.Base(p.folder)+"/")
}

func (p *picker) choose(m *model) tea.Cmd {
	if p.at == 0 {
		return p.goUp()
	}
	path := filepath.Join(p.folder, p.rows[p.at].name)
	if p.at < p.folders {
		return readFolder(path, "")
	}
	return m.switchSource(path, m.config.OpenFile)
}

// switchSource has the worker open a source by name, and play it if it does.
func (m *model) switchSource(name string, open func(string) (audio.Source, error)) tea.Cmd {
	m.overlay, m.controls.paused = nil, false
	m.worker.send(func(w *worker) { w.wanted = &wish{name, open} })
	return m.sendControls()
}

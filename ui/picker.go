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
	folder string
	all    []row  // the folder's, of which the list has those that match what is typed
	typed  string // a part of a name, or a path
}

// folderRead is a folder's rows for a picker, and the name to put the cursor on.
type folderRead struct {
	picker
	focus string
}

func (m *model) openPicker() {
	if m.ctx.Now().File {
		m.openPickerOn(filepath.Split(m.ctx.Now().Info.Name))
	} else {
		m.openPickerOn(".", "")
	}
}

func (m *model) openPickerOn(folder, focus string) {
	m.overlay = &picker{list: list{placeholder: "reading…"}}
	m.later(readFolder(folder, focus))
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
		return folderRead{picker{folder: folder, all: slices.Concat(folders, sounds, others)}, focus}
	}
}

func (m *model) receiveFolder(read folderRead) {
	if p, ok := m.overlay.(*picker); ok {
		p.folder, p.all = read.folder, read.all
		if p.filter(); p.typed == "" {
			p.moveTo(max(1, slices.IndexFunc(p.rows, func(r row) bool { return r.name == read.focus })))
		}
	}
}

// isPath reports whether what is typed says where to look, and not only what for.
func (p *picker) isPath() bool {
	return strings.ContainsAny(p.typed, "/"+string(filepath.Separator)) || p.typed == "~"
}

// filter lists the rows whose names hold what is typed.
func (p *picker) filter() {
	p.rows = slices.DeleteFunc(slices.Clone(p.all), func(r row) bool {
		return p.isPath() || !strings.Contains(strings.ToLower(r.name), strings.ToLower(p.typed))
	})
	p.at, p.placeholder = 0, "no name here has that in it"
	if p.isPath() {
		p.placeholder = "enter opens this path"
	}
}

func (p *picker) draw(m *model, screen chart.Area) {
	keys := []chart.Phrase{view.KeyHint("enter", "open"), view.KeyHint("esc", "close"), view.KeyHint("←", "parent"), chart.Dim.Say("type a name or a path")}
	if p.typed != "" {
		const room = 44 // columns; the end of a long path matters most
		typed := []rune(units.Printable(p.typed))
		keys = []chart.Phrase{chart.Chosen.Say(string(typed[max(len(typed)-room, 0):]) + "_"), view.KeyHint("enter", "open")}
	}
	p.list.draw(m, screen, "Open a file in "+filepath.Base(p.folder), keys, func() { p.choose(m) })
}

func (p *picker) key(m *model, k tea.KeyMsg) {
	switch typed := []rune(p.typed); {
	case k.Type == tea.KeyRunes || k.Type == tea.KeySpace:
		p.typed += strings.Trim(cmp.Or(string(k.Runes), " "), "\r\n")
		p.filter()
	case k.Type == tea.KeyBackspace && p.typed != "":
		p.typed = string(typed[:len(typed)-1])
		p.filter()
	case p.move(k):
	case key.Matches(k, chooseKey):
		p.choose(m)
	case key.Matches(k, backKey):
		p.enter(m, "..", filepath.Base(p.folder)+"/")
	case key.Matches(k, closeKey):
		m.overlay = nil
	}
}

// enter goes to a folder, and there puts the cursor on a name.
func (p *picker) enter(m *model, folder, focus string) {
	p.typed = ""
	m.later(readFolder(p.resolve(folder), focus))
}

// resolve is a path as seen from the picker's folder.
func (p *picker) resolve(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return filepath.Join(home, path[1:])
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(p.folder, path)
}

func (p *picker) choose(m *model) {
	switch {
	case len(p.rows) == 0 && p.typed != "":
		m.later(lookUp(p.resolve(p.typed)))
	case len(p.rows) == 0:
	case p.rows[p.at].name == "../":
		p.enter(m, "..", filepath.Base(p.folder)+"/")
	case strings.HasSuffix(p.rows[p.at].name, "/"):
		p.enter(m, "./"+p.rows[p.at].name, "")
	default:
		m.switchSource(engine.PlayFile{Path: filepath.Join(p.folder, p.rows[p.at].name)})
	}
}

// pathFound is a path that was typed, and is there.
type pathFound struct {
	path     string
	isFolder bool
}

func lookUp(path string) tea.Cmd {
	return func() tea.Msg {
		stat, err := os.Stat(path)
		switch {
		case err != nil:
			return outcome{err.Error(), true}
		case !stat.IsDir() && !stat.Mode().IsRegular():
			return outcome{path + " is neither a file nor a folder", true}
		}
		return pathFound{path, stat.IsDir()}
	}
}

func (m *model) receivePath(found pathFound) {
	if p, ok := m.overlay.(*picker); ok && found.isFolder {
		p.enter(m, found.path, "")
	} else if ok {
		m.switchSource(engine.PlayFile{Path: found.path})
	}
}

// switchSource has the engine open a source, and play it if it does.
func (m *model) switchSource(play engine.Command) {
	m.overlay = nil
	m.ctx.Send(play)
	m.setPaused(false)
}

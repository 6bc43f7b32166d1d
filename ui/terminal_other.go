//go:build !unix

package ui

import tea "github.com/charmbracelet/bubbletea"

// openKeyboard leaves the console to Bubble Tea, which reads its events and not its bytes.
func openKeyboard() (keys *keyboard, ask bool, err error) { return nil, false, nil }

func (m *model) suspend() tea.Cmd { return m.say("this system cannot suspend a program") }

//go:build !unix

package ui

import "finetone/ui/internal/graphics"

// openKeyboard leaves the console to Bubble Tea, which reads its events and not its bytes.
func openKeyboard() (keys *keyboard, ask bool, err error) { return nil, false, nil }

func windowOf(uintptr) graphics.Window { return graphics.Window{} }

func (m *model) suspend() { m.ctx.Say("this system cannot suspend a program") }

//go:build !unix

package ui

// openKeyboard leaves the console to Bubble Tea, which reads its events and not its bytes.
func openKeyboard() (keys *keyboard, ask bool, err error) { return nil, false, nil }

func (m *model) suspend() { m.ctx.Say("this system cannot suspend a program") }

package cli

import (
	"cmp"
	"os"
	"strings"
)

// localeIsASCII reports whether a locale is set that is not UTF-8. With none set, as in
// containers and on Windows, the terminal is nearly always UTF-8 all the same.
func localeIsASCII() bool {
	locale := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG"))
	return locale != "" && !strings.Contains(plain(locale), "utf8")
}

// consoleIsASCII reports whether the terminal is one whose font has no braille.
func consoleIsASCII() bool {
	kind := os.Getenv("TERM")
	return kind == "dumb" || kind == "ansi" || strings.HasPrefix(kind, "linux") || strings.HasPrefix(kind, "cons") || strings.HasPrefix(kind, "vt")
}

// asciiTables keeps the columns where they are.
var asciiTables = strings.NewReplacer("± Hz", "+-Hz", " ± ", " +/- ", "Cramér", "Cramer")

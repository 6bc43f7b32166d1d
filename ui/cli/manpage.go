//go:build manual

package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// manPageEnd is what the first man page says beyond the help, in Markdown.
const manPageEnd = `

The full manual, with the keys and the output fields, is in share/doc/finetone under the
same prefix as the program.

# EXIT STATUS
0 on success, 1 when an input, a device or an output fails, and 2 for a wrong call.

# ENVIRONMENT
**NO_COLOR** turns colour off. A locale that is not UTF-8, or **TERM=linux**, draws with ASCII.
Formats that are not built in need **ffmpeg**(1) on the **PATH**.`

// addManPages adds the command that make install writes the man pages with. It is behind
// a build tag to keep a Markdown converter out of the program.
func addManPages(root *cobra.Command) {
	root.AddCommand(&cobra.Command{
		Use: "manual FOLDER", Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, folder []string) error {
			root.Long += manPageEnd
			for _, c := range root.Commands() {
				c.Hidden = c.Hidden || c.Name() == "completion"
			}
			for _, c := range append(root.Commands(), root) {
				if c.IsAvailableCommand() {
					if err := writeManPage(c, folder[0]); err != nil {
						return err
					}
				}
			}
			return nil
		},
	})
}

// flagEntry is a flag as cobra writes it: on one paragraph with its help, and with its default.
var flagEntry = regexp.MustCompile(`(?m)^(?:\.PP\n)?(\\fB-.*?)(?:\[=false\]|=(\w+))\n\t`)

func writeManPage(c *cobra.Command, folder string) error {
	c.DisableAutoGenTag, c.Long = true, strings.ReplaceAll(c.Long, "\n  ", "\n    ") // Markdown keeps such lines as they are
	c.Flags().VisitAll(func(f *pflag.Flag) {
		if f.NoOptDefVal == "" {
			f.DefValue = f.Value.Type() // the placeholder
		}
	})
	var page bytes.Buffer
	if err := doc.GenMan(c, &doc.GenManHeader{Section: "1", Source: "finetone " + version, Manual: "finetone"}, &page); err != nil {
		return err
	}
	name := strings.ReplaceAll(c.CommandPath(), " ", "-") + ".1"
	return os.WriteFile(filepath.Join(folder, name), flagEntry.ReplaceAll(page.Bytes(), []byte(".TP\n$1 \\fI$2\\fP\n")), 0o644)
}

package cli

import (
	"cmp"
	"runtime/debug"

	"github.com/spf13/cobra"
)

const version = "0.1.0"

// commit is set by the Makefile, through the linker.
var commit string

func addVersion(root *cobra.Command) {
	root.Version = version + " (commit " + cmp.Or(commit, stampedCommit(), "unknown") + ")"
	root.SetVersionTemplate("finetone {{.Version}}\n")
	root.Flags().Bool("version", false, "print the version and the commit")
}

// stampedCommit is the one that a plain go build records, if it did.
func stampedCommit() (revision string) {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			revision = s.Value[:min(len(s.Value), 12)]
		case s.Key == "vcs.modified" && s.Value == "true":
			revision += "-dirty"
		}
	}
	return revision
}

package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	headingKey   = "heading" // of a flag's annotation
	otherHeading = "Other"
	helpWidth    = 100 // columns
)

// listUnder gives a heading in the help to the flags that were added since the last one.
func listUnder(c *cobra.Command, heading string) {
	c.Flags().SortFlags = false
	c.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Annotations[headingKey] == nil {
			cobra.CheckErr(c.Flags().SetAnnotation(f.Name, headingKey, []string{heading}))
		}
	})
}

// groupFlags makes every command's help list its flags under their headings.
func groupFlags(root *cobra.Command) {
	plainUsage := root.UsageFunc()
	root.SetUsageFunc(func(c *cobra.Command) error {
		var plain strings.Builder
		out := c.OutOrStderr()
		c.SetOut(&plain)
		err := plainUsage(c)
		c.SetOut(out)
		if err != nil {
			return err
		}
		list := "Flags:\n" + c.LocalFlags().FlagUsages()
		_, err = io.WriteString(out, strings.Replace(plain.String(), list, groupedFlags(c), 1))
		return err
	})
}

func groupedFlags(c *cobra.Command) string {
	var headings []string
	groups := map[string]*pflag.FlagSet{}
	c.Flags().VisitAll(func(f *pflag.Flag) {
		heading := append(slices.Clip(f.Annotations[headingKey]), otherHeading)[0]
		if groups[heading] == nil {
			headings, groups[heading] = append(headings, heading), &pflag.FlagSet{}
		}
		groups[heading].AddFlag(f)
	})
	var lists []string
	for _, heading := range headings {
		title := heading
		if len(headings) == 1 {
			title = "Flags"
		}
		lists = append(lists, fmt.Sprintf("%s:\n%s", title, groups[heading].FlagUsagesWrapped(helpWidth)))
	}
	return strings.Join(lists, "\n")
}

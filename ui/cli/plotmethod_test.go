package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlotDrawsTheMethodWithOrWithoutATone(t *testing.T) {
	for signal, wants := range map[string][]string{
		"1000@-20,noise@-40": {"tone 20 dB over", "Main lobe 4.0 bins", "-31 dB", "fit is best", "in use", ">the peak<"},
		"noise@-40":          {"without a tone", "tone 40 dB over"},
	} {
		path := filepath.Join(t.TempDir(), "method.svg")
		if r := run("plot", "--view", "method", "--signal", signal, "--size", "1024", "--duration", "0.03", "-o", path); r.code != 0 {
			t.Fatalf("%s: exit %d: %s", signal, r.code, r.stderr)
		}
		figure, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range wants {
			if !strings.Contains(string(figure), want) {
				t.Errorf("%s: the figure lacks %q", signal, want)
			}
		}
	}
}

package cli

import (
	"strings"
	"testing"

	"finetone/audio"
)

func TestFlagsAreHeldAgainstAnIQBand(t *testing.T) {
	band := audio.Info{Rate: 4e6, Channels: 1, IQ: true, Centre: 0.5e6} // from -0.5 to 1.5 MHz
	for refused, set := range map[string]func(*options){
		"":             func(o *options) { o.settings.MinFreq, o.settings.MaxFreq, o.report.Reference = -4e5, -1e5, -2e5 },
		"--min-freq":   func(o *options) { o.settings.MinFreq = 1.6e6 },
		"--max-freq":   func(o *options) { o.settings.MaxFreq = -6e5 },
		"--reference":  func(o *options) { o.report.Reference = -6e5 },
		"--distortion": func(o *options) { o.settings.Distortion = true },
	} {
		o := defaultOptions()
		o.given = func(string) bool { return false }
		set(&o)
		if err := o.checkAgainst(band); (err == nil) != (refused == "") || err != nil && !strings.HasPrefix(err.Error(), refused) {
			t.Errorf("want %q refused, and got %v", refused, err)
		}
	}
}

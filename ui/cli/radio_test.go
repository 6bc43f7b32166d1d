package cli

import (
	"math"
	"strings"
	"testing"
)

// cu8Tone is n samples of a complex tone at half of full scale, at so many cycles a sample.
func cu8Tone(n int, cycles float64) (content []byte) {
	for m := range n {
		q, i := math.Sincos(2 * math.Pi * cycles * float64(m))
		content = append(content, byte(128+63.75*i), byte(128+63.75*q))
	}
	return content
}

func TestTheFlagsOfIQ(t *testing.T) {
	named := save(t, "g001_433.92M_250k.cu8", cu8Tone(4000, -0.1234))
	stereo := saveWAV(t, 8000, 16, 0.2, tone(440, 0.5), tone(440, 0.5))
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{named}, 0, "cu8, 250 kS/s, centre 433.92 MHz from its name"},
		{[]string{named, "--raw", "cu8", "--center", "-1.5k"}, 0, "250 kS/s from its name, centre -1.5 kHz from --centre"},
		{[]string{named, "--raw", "cu8", "--rate", "2.4M"}, 0, "2.4 MS/s from --rate"},
		{[]string{stereo, "--iq", "--centre", "0"}, 0, "centre 0 Hz from --centre"},
		{[]string{stereo, "--centre", "1k"}, 1, "add --iq"},
		{[]string{"-", "--raw", "cu8"}, 2, "needs --rate"},
		{[]string{"--demo", "--iq"}, 2, "need a file"},
	} {
		if r := run(append([]string{"analyze"}, c.args...)...); r.code != c.code || !strings.Contains(r.stderr, c.want) {
			t.Errorf("%v: %d, %q", c.args, r.code, r.stderr)
		}
	}
}

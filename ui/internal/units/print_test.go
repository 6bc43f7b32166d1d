package units

import "testing"

func TestLevelsAndCentsHaveTheDigitsThatAreKnown(t *testing.T) {
	for _, c := range [][2]string{
		// A level's deviation is 6.14 dB over the SNR as an amplitude: 1.9, 0.61 and 0.061 dB.
		{Level(-12.3456, 10), "-12"}, {Level(-12.3456, 20), "-12.3"}, {Level(-12.3456, 40), "-12.35"}, {Level(-12.3456, 120), "-12.35"},
		// At 440 Hz a hertz is 3.9 cents.
		{Cents(7.126, 440, 0.3), "+7"}, {Cents(7.126, 440, 0.2), "+7.1"}, {Cents(-7.126, 440, 0.02), "-7.13"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestBytesCountInThousands(t *testing.T) {
	for n, want := range map[int64]string{0: "0 B", 999: "999 B", 1000: "1 kB", 999_600: "1 MB", 1_500_000: "1.5 MB", 4_294_967_296: "4.29 GB"} {
		if got := Bytes(n); got != want {
			t.Errorf("%d: got %q, want %q", n, got, want)
		}
	}
}

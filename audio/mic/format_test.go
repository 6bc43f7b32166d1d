package mic

import "testing"

func TestEveryHostDeliversAtEveryPoll(t *testing.T) {
	// Into how many parts, at least, PortAudio 19.7 cuts the latency.
	for host, parts := range map[string]float64{"ALSA": 4, "MME": 4, "Windows DirectSound": 4, "Core Audio": 1, "Windows WDM-KS": 1, "Windows WASAPI": 6} {
		for _, rate := range []float64{8000, 44100, 48000, 192000} {
			if seconds := latencyFor(host, rate) / parts; seconds > pollEvery.Seconds() {
				t.Errorf("%s at %g Hz delivers every %g s", host, rate, seconds)
			}
		}
	}
}

func TestPulseAudiosSourcesByNameOrNumber(t *testing.T) {
	const list = "0\tout.monitor\tmodule-null-sink.c\tfloat32le 2ch 44100Hz\tIDLE\n7\tdesk\tmodule-alsa-card.c\ts32le 18ch 96000Hz\tRUNNING\n"
	for source, want := range map[string]sourceFormat{"desk": {channels: 18, rate: 96000}, "0": {channels: 2, rate: 44100}, "out": {}} {
		if got := pulseFormat(list, source); got != want {
			t.Errorf("%s: %+v", source, got)
		}
	}
}

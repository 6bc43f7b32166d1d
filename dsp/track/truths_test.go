package track_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"finetone/dsp"
	"finetone/dsp/track"
)

// This file says whether a summary has the sounds that were put in.

// truth is what is known of one sound. A field that is left out is not judged.
type truth struct {
	freq      float64   // Hz
	low, high float64   // Hz; the range over which it moves
	modes     []float64 // Hz; tones that it has, which are no series
	tolerance float64   // of all those, as a share
	exact     bool      // freq is so well defined that the sound's uncertainty must cover it

	resonance bool // it has a width, which no other sound may
	clicks    bool // the period alone tells it, which a fast train may give as a frequency

	starts []float64  // seconds; of each time that it sounds
	period float64    // seconds
	during track.Span // it sounds for most of this
	held   track.Span // it sounds for half of this, as a note must whose end fades or slides
}

const (
	startTolerance  = 0.08  // seconds
	periodTolerance = 0.005 // a share
	mostOfTheTime   = 0.8
	mostSDs         = 5 // an error of more standard uncertainties is confidently wrong
)

func (n playedNote) truth(tolerance float64) truth {
	return truth{freq: n.freq, tolerance: tolerance, held: n.Span}
}

// isMetBy reports whether a sound of a summary is the true one.
func (want truth) isMetBy(sound track.Sound, summary track.Summary) bool {
	if want.clicks {
		return isNear(sound.Period, want.period, periodTolerance) || isNear(sound.Freq, 1/want.period, periodTolerance)
	}
	return (sound.Width > 0) == want.resonance && want.hasPitchOf(sound, tonesOf(sound, summary)) && want.hasTimesOf(sound)
}

func (want truth) hasPitchOf(sound track.Sound, tones []track.Tone) bool {
	for _, mode := range want.modes {
		if tone := closest(tones, mode); !isNear(tone.Freq, mode, want.tolerance) || tone.Harmonic != 0 {
			return false
		}
	}
	agrees := func(got, known float64) bool { return known == 0 || isNear(got, known, want.tolerance) }
	return agrees(sound.Freq, want.freq) && agrees(sound.Low, want.low) && agrees(sound.High, want.high)
}

func (want truth) hasTimesOf(sound track.Sound) bool {
	beginsAt := func(time track.Span, start float64) bool { return math.Abs(time.Start-start) <= startTolerance }
	return (want.starts == nil || slices.EqualFunc(sound.Times, want.starts, beginsAt)) &&
		(want.period == 0 || isNear(sound.Period, want.period, periodTolerance)) &&
		soundsFor(sound, mostOfTheTime, want.during) && soundsFor(sound, 0.5, want.held)
}

// soundsFor reports whether a sound is there for at least a share of a span.
func soundsFor(sound track.Sound, share float64, span track.Span) bool {
	var seconds float64
	for _, time := range sound.Times {
		seconds += max(0, min(time.End, span.End)-max(time.Start, span.Start))
	}
	return seconds >= share*(span.End-span.Start)
}

func isNear(got, want, share float64) bool { return math.Abs(got-want) <= share*want }

func tonesOf(sound track.Sound, summary track.Summary) (tones []track.Tone) {
	for _, rank := range sound.Tones {
		tones = append(tones, summary.Tones[rank-1])
	}
	return tones
}

// indexIn is that of the first sound that is the true one, or -1.
func (want truth) indexIn(summary track.Summary) int {
	return slices.IndexFunc(summary.Sounds, func(sound track.Sound) bool { return want.isMetBy(sound, summary) })
}

// summarise also checks what holds of any summary, and lists its sounds if the test fails.
func (r *recording) summarise(t *testing.T) track.Summary {
	t.Helper()
	finder := track.NewFinder(dsp.DefaultSettings(r.rate), 0)
	finder.Add(r.samples)
	summary := finder.Summary()
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("%g s at %g Hz gave %s", r.seconds(), r.rate, listSounds(summary.Sounds))
		}
	})
	for i, sound := range summary.Sounds {
		if i > 0 && sound.Energy > summary.Sounds[i-1].Energy {
			t.Errorf("sound %d has more energy than the one before it", i+1)
		}
		if len(sound.Times) == 0 {
			t.Fatalf("sound %d has no times", i+1)
		}
		if sound.Freq > 0 && (sound.Freq < sound.Low || sound.Freq > sound.High) {
			t.Errorf("sound %d's range leaves out its own mean", i+1)
		}
		for _, rank := range sound.Tones {
			if rank < 1 || rank > len(summary.Tones) || summary.Tones[rank-1].Sound != i+1 {
				t.Fatalf("sound %d lists tone %d, which is not its own", i+1, rank)
			}
		}
	}
	for i, tone := range summary.Tones {
		if tone.Sound != 0 && (tone.Sound > len(summary.Sounds) || !slices.Contains(summary.Sounds[tone.Sound-1].Tones, i+1)) {
			t.Errorf("tone %d names sound %d, which does not list it", i+1, tone.Sound)
		}
	}
	return summary
}

func listSounds(sounds []track.Sound) string {
	const most = 30
	var text strings.Builder
	fmt.Fprintf(&text, "%d sounds", len(sounds))
	for i, s := range sounds[:min(len(sounds), most)] {
		fmt.Fprintf(&text, "\n%d: %.7g ± %.2g Hz (%.5g to %.5g, width %.3g) at %.1f dBFS, %d tones, period %.7g s, count %d: %.4g",
			i+1, s.Freq, s.FreqSD, s.Low, s.High, s.Width, s.DBFS(), len(s.Tones), s.Period, len(s.Times), s.Times[:min(len(s.Times), 4)])
	}
	return text.String()
}

// wantSounds requires a summary to have the true sounds and no other. One sound may answer
// for several truths, as a note does that is played twice.
func wantSounds(t *testing.T, summary track.Summary, truths ...truth) {
	t.Helper()
	for _, fault := range faultsOf(summary, truths) {
		t.Error(fault)
	}
}

func faultsOf(summary track.Summary, truths []truth) (faults []string) {
	isTrue := make([]bool, len(summary.Sounds))
	for _, want := range truths {
		i := want.indexIn(summary)
		if i < 0 {
			faults = append(faults, fmt.Sprintf("no sound is %+v", want))
			continue
		}
		isTrue[i] = true
		if sound := summary.Sounds[i]; want.exact && !(math.Abs(sound.Freq-want.freq) <= mostSDs*sound.FreqSD) {
			faults = append(faults, fmt.Sprintf("%.9g Hz is read as %.9g ± %.2g", want.freq, sound.Freq, sound.FreqSD))
		}
	}
	var extra []int
	for i := range isTrue {
		if !isTrue[i] {
			extra = append(extra, i+1)
		}
	}
	if extra != nil {
		faults = append(faults, fmt.Sprintf("the sounds %v are not in the recording", extra))
	}
	return faults
}

// oneSound requires a recording to be that one sound, and returns it with its tones, most energy first.
func (r *recording) oneSound(t *testing.T, want truth) (track.Sound, []track.Tone) {
	t.Helper()
	summary := r.summarise(t)
	wantSounds(t, summary, want)
	if len(summary.Sounds) != 1 {
		t.FailNow()
	}
	sound := summary.Sounds[0]
	sound.Tones = slices.Sorted(slices.Values(sound.Tones))
	return sound, tonesOf(sound, summary)
}

package mic

import (
	"errors"
	"time"

	"finetone/audio"
)

// errNoOutput is what OpenSpeaker returns where there is nothing to play through.
var errNoOutput = errors.New("no output device was found")

// OpenSpeaker starts the default output, at a rate if that is a usual one and the output has it.
// It goes on beside a capture. One speaker can be open at a time.
func OpenSpeaker(rate float64) (audio.Sink, error) {
	const lowest, highest, usual = 32000, 192000, 48000
	if rate < lowest || rate > highest || rate != float64(int(rate)) {
		rate = usual
	}
	s := &speaker{owner: shared, rate: rate}
	if err := shared.do(s.open); err != nil {
		return nil, err
	}
	return s, nil
}

// playback is the seam between a speaker and PortAudio. put and waiting are for the writer, and
// the rest for the owner's goroutine.
type playback interface {
	start(rate float64) (granted, latency float64, err error)
	stop()
	free()

	put(samples []float64)

	// waiting is the samples that the device has not taken, and the most that it takes at once.
	waiting() (samples, bite int)
}

// queueSize is the samples that an output has room for.
const queueSize = 1 << 17

type speaker struct {
	owner         *owner
	output        playback
	rate, latency float64 // Hz; seconds
}

// open is the owner's job.
func (s *speaker) open() (err error) {
	o := s.owner
	if o.speaker != nil {
		o.speaker.output.stop()
		o.speaker = nil
	}
	if o.stream == nil { // else PortAudio runs, and must not be restarted
		if err := o.rescan(func([]Device) error { return nil }); err != nil {
			return err
		}
	}
	if s.output, err = o.system.newOutput(); err != nil {
		return err
	}
	if s.rate, s.latency, err = s.output.start(s.rate); err != nil {
		s.output.free()
		return err
	}
	o.speaker = s
	return nil
}

func (s *speaker) Rate() float64 { return s.rate }

func (s *speaker) Delay() float64 {
	waiting, _ := s.output.waiting()
	return float64(waiting)/s.rate + s.latency
}

func (s *speaker) Write(samples []float64) error {
	const (
		ahead    = 0.04 // seconds that are queued, beside what the device takes at once
		patience = 3.0  // seconds
	)
	for len(samples) > 0 {
		for slept := 0.0; ; {
			waiting, bite := s.output.waiting()
			excess := float64(waiting-min(bite+int(ahead*s.rate), queueSize/2)) / s.rate
			if excess <= 0 {
				break
			}
			if slept > patience {
				return errors.New("the output has stopped")
			}
			nap := max(excess, 0.004)
			time.Sleep(time.Duration(nap * float64(time.Second)))
			slept += nap
		}
		n := min(len(samples), queueSize/2)
		s.output.put(samples[:n])
		samples = samples[n:]
	}
	return nil
}

func (s *speaker) Close() error {
	const longest = 0.25 // seconds
	time.Sleep(time.Duration(min(s.Delay(), longest) * float64(time.Second)))
	return s.owner.do(func() error {
		s.output.stop()
		s.output.free()
		if s.owner.speaker == s {
			s.owner.speaker = nil
		}
		return nil
	})
}

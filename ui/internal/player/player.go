// Package player plays a recording or a note aloud, in a goroutine of its own. Every start, stop
// and jump is faded, so that none clicks.
package player

import (
	"errors"
	"math"
	"sync"
	"time"

	"finetone/audio"
)

// Cue is what to play. The zero value is silence.
type Cue struct {
	// A recording is played from At up to To, all in seconds. With Loop it then goes back to From.
	Open         func() (audio.Source, error)
	Channel      audio.Channel
	At, From, To float64
	Loop         bool

	// Note is the frequency of a note to sound, if there is no recording.
	Note float64
}

// voice is a cue as it plays.
type voice interface {
	fill(block []float64) error
	close()
}

// Player plays one cue at a time. Its methods never wait.
type Player struct {
	cues chan numbered // the newest that has not begun
	done chan struct{}

	mutex   sync.Mutex // guards the rest
	latest  numbered
	playing int       // the number of the cue that is being written
	played  float64   // the seconds of it that had been heard
	at      time.Time // at this moment
	written float64   // the seconds of it that have been written
}

type numbered struct {
	Cue
	number int
}

// blockSeconds is how much is written at once, and how long a fade takes.
const blockSeconds = 0.01

// Start opens an output in the background, and plays silence. If it cannot go on, it calls failed and stops.
func Start(open func() (audio.Sink, error), failed func(error)) *Player {
	p := &Player{cues: make(chan numbered, 1), done: make(chan struct{})}
	go func() {
		defer close(p.done)
		sink, err := open()
		if err == nil {
			err = errors.Join(p.play(sink), sink.Close())
		}
		if err != nil {
			failed(err)
		}
	}()
	return p
}

// Play goes over to a cue. It is for one goroutine, as Stop is.
func (p *Player) Play(c Cue) {
	p.mutex.Lock()
	p.latest = numbered{c, p.latest.number + 1}
	p.mutex.Unlock()
	select {
	case <-p.cues:
	default:
	}
	p.cues <- p.latest
}

// Stop fades out and lets go of the output. The channel is closed when that is done.
func (p *Player) Stop() <-chan struct{} {
	select {
	case <-p.cues:
	default:
	}
	close(p.cues)
	return p.done
}

// Position is the seconds of the latest cue's recording that are being heard now.
func (p *Player) Position() float64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	c := p.latest
	if p.playing != c.number {
		return c.At
	}
	position := c.At + min(max(p.played+time.Since(p.at).Seconds(), 0), p.written)
	if c.Loop && position > c.To {
		return c.From + math.Mod(position-c.To, c.To-c.From)
	}
	return position
}

func (p *Player) play(sink audio.Sink) error {
	rate := sink.Rate()
	block := make([]float64, max(1, int(blockSeconds*rate)))
	var current voice = silence{}
	defer func() { current.close() }()
	number, written := 0, 0.0
	for {
		var next numbered
		changes, goesOn := false, true
		select {
		case next, goesOn = <-p.cues:
			changes = true
		default:
		}
		if err := current.fill(block); err != nil {
			return err
		}
		fade(block, written == 0, changes)
		if err := sink.Write(block); err != nil || !goesOn {
			return err
		}
		written += float64(len(block)) / rate
		p.mutex.Lock()
		p.playing, p.written, p.played, p.at = number, written, written-sink.Delay(), time.Now()
		p.mutex.Unlock()
		if changes {
			opened, err := voiceOf(next.Cue, rate)
			if err != nil {
				return err
			}
			current.close()
			current, number, written = opened, next.number, 0
		}
	}
}

// fade also keeps the samples within full scale.
func fade(block []float64, in, out bool) {
	for i, s := range block {
		share := (float64(i) + 0.5) / float64(len(block))
		if in {
			s *= ramp(share)
		}
		if out {
			s *= ramp(1 - share)
		}
		block[i] = min(max(s, -1), 1)
	}
}

// ramp rises smoothly from 0 at 0 to 1 at 1, and stays there.
func ramp(x float64) float64 {
	x = min(max(x, 0), 1)
	return x * x * (3 - 2*x)
}

func voiceOf(c Cue, rate float64) (voice, error) {
	switch {
	case c.Open != nil:
		return openRecording(c, rate)
	case c.Note > 0:
		return &note{step: 2 * math.Pi * c.Note / rate}, nil
	}
	return silence{}, nil
}

type silence struct{}

func (silence) close() {}

func (silence) fill(block []float64) error {
	clear(block)
	return nil
}

// NotePartials is how many harmonics a note has: enough for a small speaker to sound a low
// one, and few enough to leave a tuner the rest of a string's.
const NotePartials = 3

type note struct{ phase, step float64 } // radians

func (*note) close() {}

func (n *note) fill(block []float64) error {
	const level = 0.2
	clear(block)
	for i := range block {
		for k := 1.0; k <= NotePartials && k*n.step < math.Pi; k++ {
			block[i] += level / k * math.Sin(k*n.phase)
		}
		n.phase = math.Mod(n.phase+n.step, 2*math.Pi)
	}
	return nil
}

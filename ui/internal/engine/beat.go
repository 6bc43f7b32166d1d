package engine

import "time"

// FramesPerSecond is how often the engine measures a source that is playing.
const FramesPerSecond = 30

const frameTime = time.Second / FramesPerSecond

// beatAfter is the next moment at which a frame is due: a whole multiple of frameTime.
func beatAfter(t time.Time) time.Time { return t.Truncate(frameTime).Add(frameTime) }

// AwaitOffBeat waits until the clock is well clear of a beat. Bubble Tea paints at the
// frame rate from the moment that it starts, and would miss frames if its turn came while
// they were being made. Painting twice as often would do too, for a tenth more CPU.
func AwaitOffBeat() {
	const margin = frameTime / 5
	if beat := beatAfter(time.Now().Add(-margin)); time.Until(beat) < margin {
		time.Sleep(time.Until(beat.Add(margin)))
	}
}

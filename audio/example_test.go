package audio_test

import (
	"fmt"
	"log"

	"finetone/audio"
)

// Any source is cut into frames in the same way.
func Example() {
	signal := audio.Signal{Tones: []audio.Tone{{Freq: 1000, Amp: 0.5}}}
	tape, err := audio.NewTape(audio.NewGenerator("tone", signal, 8000), audio.Auto)
	if err != nil {
		log.Fatal(err)
	}
	tape.StopAt(600)

	framer := audio.NewFramer(tape, 256, 130, 0)
	var batch audio.Batch
	for framer.Next(&batch) == nil { // a generator's only error is io.EOF
		for _, frame := range batch.Frames {
			fmt.Printf("from %d to %d, second sample %.3f\n", frame.Start, frame.End(), frame.Samples[1])
		}
	}
	// Output:
	// from 0 to 256, second sample 0.354
	// from 130 to 386, second sample 0.354
	// from 260 to 516, second sample -0.354
}

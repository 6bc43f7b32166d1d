package file

import (
	"io"

	"finetone/audio"
)

// Options is what the user knows of an input. Its zero value leaves all to the input itself.
type Options struct {
	Stream int // which audio stream, from 1; 0 is the first

	// Encoding and Channels describe samples without a header, as in [Raw].
	Encoding string
	Channels int

	Rate float64 // of an input that may not state its own, such as bare samples or a text capture
}

// Open is [Open] with the options.
func (o Options) Open(path string) (audio.Source, error) { return openPath(path, o.open) }

// Decode is [Decode] with the options.
func (o Options) Decode(r io.Reader, name string) (audio.Source, error) {
	if o.Encoding != "" {
		return newSource(newStream(r), name, io.NopCloser(r), o.open)
	}
	return newSource(newReplayable(r), name, io.NopCloser(r), o.open)
}

func (o Options) open(in *input) (decoder, error) {
	if o.Encoding != "" {
		return Raw{o.Encoding, o.Rate, max(1, o.Channels)}.open(in)
	}
	return decodeAny(in, o)
}

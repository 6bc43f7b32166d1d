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

	IQ     *bool    // whether two channels are I and Q; nil leaves it to the file's chunks and name
	Centre *float64 // Hz, at the middle of an I/Q recording; nil leaves it to the file, or else is 0
}

// Open is [Open] with the options.
func (o Options) Open(path string) (audio.Source, error) { return openPath(path, o.openAny) }

// Decode is [Decode] with the options.
func (o Options) Decode(r io.Reader, name string) (audio.Source, error) {
	if o.Encoding != "" {
		return newSource(newStream(r), name, io.NopCloser(r), o.openAny)
	}
	return newSource(newReplayable(r), name, io.NopCloser(r), o.openAny)
}

func (o Options) open(in *input) (decoder, error) {
	if o.Encoding != "" {
		return Raw{o.Encoding, o.Rate, max(1, o.Channels)}.open(in)
	}
	return decodeAny(in, o)
}

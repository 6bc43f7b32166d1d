package file_test

import (
	"bytes"
	"fmt"
	"log"

	"finetone/audio/file"
)

func ExampleDecodeRaw() {
	pcm := bytes.NewReader([]byte{0x00, 0x40, 0x00, 0x80})
	src, err := file.DecodeRaw(pcm, "two samples", file.Raw{Encoding: "s16le", Rate: 8000, Channels: 1})
	if err != nil {
		log.Fatal(err)
	}
	samples := make([]float64, 16)
	n, err := src.Read(samples)
	fmt.Println(samples[:n], err, src.Close())
	// Output: [0.5 -1] <nil> <nil>
}

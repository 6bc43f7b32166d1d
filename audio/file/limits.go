package file

import (
	"fmt"

	"finetone/audio"
)

// What a file may claim. Each is far above real files; beyond one, a file is refused
// before anything is allocated for it.
const (
	MaxChannels = 1024
	MinRate     = 1e-3 // samples per second
	MaxRate     = 1e12
	MaxCentre   = 1e15 // Hz, of either sign

	maxChunks      = 1 << 16   // before the audio
	maxDescription = 1 << 16   // bytes in a chunk that describes the samples
	maxPipedHeader = 256 << 20 // bytes of a pipe before its audio
	maxReplay      = 16 << 20  // the same, if the audio then needs ffmpeg
	maxMetadata    = 16 << 20  // bytes of SigMF metadata
	maxCaptures    = 1 << 16   // in it
)

func checkShape(info audio.Info) error {
	if info.Channels < 1 || info.Channels > MaxChannels {
		return fmt.Errorf("claims %d channels, where 1 to %d are possible; is it damaged?", info.Channels, MaxChannels)
	}
	if !(info.Rate >= MinRate && info.Rate <= MaxRate) {
		return fmt.Errorf("claims a rate of %g Hz, where %g to %g are possible; is it damaged?", info.Rate, MinRate, MaxRate)
	}
	return nil
}

package file

import (
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"finetone/audio"
)

// BenchmarkSeekInAnHour opens an hour of stereo noise in each built-in format, and reads
// a frame's worth at random places.
func BenchmarkSeekInAnHour(b *testing.B) {
	for _, extension := range []string{"wav", "w64", "aiff", "flac", "mp3"} {
		b.Run(extension, func(b *testing.B) {
			minute, hour := filepath.Join(b.TempDir(), "minute."+extension), filepath.Join(b.TempDir(), "hour."+extension)
			runFFmpeg(b, "-f", "lavfi", "-i", "anoisesrc=c=pink:r=48000:d=60:seed=1", "-ac", "2", minute)
			if extension == "flac" { // whose frames are numbered, so they cannot be copied
				runFFmpeg(b, "-stream_loop", "59", "-i", minute, "-sample_fmt", "s16", hour)
			} else {
				runFFmpeg(b, "-stream_loop", "59", "-i", minute, "-c", "copy", hour)
			}
			began := time.Now()
			src, err := Open(hour)
			if err != nil {
				b.Fatal(err)
			}
			opening, slowest, rng := time.Since(began), time.Duration(0), rand.New(rand.NewPCG(1, 2))
			for range 200 {
				began := time.Now()
				if err := src.(audio.Seeker).SeekTo(rng.Int64N(3590 * 48000)); err != nil || readSome(src, 2*8192).length() < 8192 {
					b.Fatal("the seek failed: ", err)
				}
				slowest = max(slowest, time.Since(began))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*opening.Seconds(), "open-ms")
			b.ReportMetric(1000*slowest.Seconds(), "slowest-seek-ms")
			if err := src.Close(); err != nil {
				b.Error(err)
			}
		})
	}
}

// BenchmarkDecodeMP3 decodes a minute of stereo noise at 44.1 kHz and 192 kb/s.
func BenchmarkDecodeMP3(b *testing.B) {
	content := runFFmpeg(b, "-filter_complex", "anoisesrc=c=pink:r=44100:d=60:seed=1[l];anoisesrc=c=pink:r=44100:d=60:seed=2[r];[l][r]amerge",
		"-b:a", "192k", "-f", "mp3", "-")
	buffer := make([]float64, 8192)
	for b.Loop() {
		src, err := inMemory(content)
		for err == nil {
			_, err = src.Read(buffer)
		}
	}
}

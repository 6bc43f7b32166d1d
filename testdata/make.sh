#!/bin/sh
# Writes the sound files of this folder with sox and ffmpeg, so that the decoders are
# tested against other programs' output. Every file holds 0.5·sin(2π·997·t) on its
# first channel and, if it has a second, 0.25·sin(2π·1500·t) there.
set -eu
cd "$(dirname "$0")"

with_sox() { # NAME OPTION...
	name=$1
	shift
	sox -D -r 8000 -n -c 2 "$@" "$name" synth 0.05 sine 997 sine 1500 remix 1v0.5 2v0.25
}

with_ffmpeg() { # NAME RATE SECONDS CHANNELS OPTION...
	name=$1 source="aevalsrc=0.5*sin(2*PI*997*t)"
	[ "$4" = 1 ] || source="$source|0.25*sin(2*PI*1500*t)"
	source="$source:s=$2:d=$3"
	shift 4
	ffmpeg -v error -y -f lavfi -i "$source" "$@" "$name"
}

with_sox u8.wav -b 8
with_sox s16.wav -b 16
with_sox s24-extensible.wav -b 24
with_sox s32.wav -b 32 -t wavpcm
with_sox f32.wav -e float -b 32
with_sox f64.wav -e float -b 64
with_sox s16-rifx.wav -b 16 -B
with_sox s24-rifx.wav -b 24 -B
with_sox alaw.wav -e a-law
with_sox mulaw.wav -e mu-law
with_sox s8.aiff -b 8
with_sox s24.aiff -b 24
with_sox f64.aifc -e float -b 64
with_sox s16.au -b 16
with_sox s16le.raw -b 16 -e signed -L
with_sox f32be.raw -b 32 -e float -B

with_ffmpeg s64.wav 8000 0.05 2 -c:a pcm_s64le
with_ffmpeg s24-rf64.wav 8000 0.05 2 -c:a pcm_s24le -rf64 always
with_ffmpeg f32.w64 8000 0.05 2 -c:a pcm_f32le
with_ffmpeg sowt.aifc 8000 0.05 2 -c:a pcm_s16le
with_ffmpeg mulaw.aifc 8000 0.05 2 -c:a pcm_mulaw
with_ffmpeg - 8000 0.05 2 -f wav | cat >piped.wav
with_ffmpeg - 8000 0.05 2 -f aiff | cat >piped.aiff
with_ffmpeg - 8000 0.05 2 -f w64 | cat >piped.w64

with_ffmpeg s16.flac 8000 2 1 -sample_fmt s16
with_ffmpeg s24.flac 8000 0.05 2 -sample_fmt s32
with_ffmpeg stereo.mp3 44100 1 2 -b:a 96k
with_ffmpeg variable.mp3 48000 1 1 -q:a 5
with_ffmpeg mpeg2.mp3 22050 2 1 -b:a 32k
with_ffmpeg mpeg25.mp3 8000 2 1 -b:a 16k
with_ffmpeg adpcm.wav 8000 2 1 -c:a adpcm_ima_wav
with_ffmpeg vorbis.ogg 8000 2 1 -q:a 9
with_ffmpeg opus.opus 48000 1 1 -b:a 48k
with_ffmpeg aac.m4a 16000 1 1 -b:a 48k

#!/bin/sh
# Draws the manual's pictures from ./finetone as it runs. Needs sox, for a recording to show.
set -eu
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/screenshot" ./ui/internal/screenshot
cd "$work"

# Five plucked notes over a faint hum, and a resonance that rings down.
for note in A2 E3 A3 C#4 E4; do
	sox -R -n -r 44100 "$note.wav" synth 1.8 pluck "$note" 0 0 30 60 fade h 0.003 1.8 0.3 vol 0.5
done
sox -R -n -r 44100 hum.wav synth 9 sine 50.02 vol 0.003
sox -R A2.wav E3.wav A3.wav C#4.wav E4.wav notes.wav
sox -R -m notes.wav hum.wav -b 16 take.wav
awk 'BEGIN {
	print "Time (us),CH1 (mV)"
	for (k = 0; k < 600; k++) print k / 2 "," 350 * exp(-k / 260) * sin(k / 7.3) + 8 * (rand() - 0.5)
}' > scope.csv

draw() {
	name=$1 size=$2
	shift 2
	./screenshot "$root/docs/$name.png" "$size" "$root/finetone" "$@"
}
draw spectrum 140x42 --demo
draw tuner 140x42 --instrument guitar \
	--signal 110.21@-14,220.43@-16,330.68@-21,440.97@-27,551.32@-30,661.75@-38,noise@-60
draw spectrogram 140x36 --view spectrogram take.wav
draw tones 120x28 --view tones take.wav
draw wave 120x28 --view wave scope.csv
draw method 120x32 --view method --signal 1000@-20,noise@-60

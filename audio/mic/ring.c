//go:build cgo

// The callback is in C because Go's collector may pause any Go code, and because PortAudio
// cancels the thread of a stream that it aborts, which Go's runtime would not survive.

#include "ring.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>

static double monotonic_seconds(void) {
	LARGE_INTEGER ticks, per_second;
	QueryPerformanceCounter(&ticks);
	QueryPerformanceFrequency(&per_second);
	return (double)ticks.QuadPart / per_second.QuadPart;
}
#else
#include <time.h>

static double monotonic_seconds(void) {
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}
#endif

// Some seconds' worth even at JACK's shortest usual period, 64 samples.
enum { BLOCKS = 4096 };

// The counts only grow. The callback advances those put, and the reader those taken.
struct ring {
	unsigned long channels, size;
	atomic_ullong blocks_put, blocks_taken, values_taken;
	unsigned long long values_put;
	int dropped; // a block found no room, and no later one has said so
	atomic_int stopping;
	ring_block blocks[BLOCKS];
	float values[];
};

ring *ring_new(int channels, unsigned long values) {
	ring *r = calloc(1, sizeof(ring) + values * sizeof(float));
	if (r) {
		r->channels = channels;
		r->size = values;
	}
	return r;
}

// before_wrap is how many of count values from an index lie before the ring's end.
static size_t before_wrap(const ring *r, size_t index, size_t count) {
	return count < r->size - index ? count : r->size - index;
}

int ring_put(const void *input, void *output, unsigned long samples, const PaStreamCallbackTimeInfo *times,
	     PaStreamCallbackFlags flags, void *data) {
	ring *r = data;
	if (r->stopping) {
		return paAbort;
	}
	size_t count = samples * r->channels;
	if (!input || r->blocks_put - r->blocks_taken == BLOCKS || r->values_put - r->values_taken + count > r->size) {
		r->dropped = 1;
		return paContinue;
	}
	size_t index = r->values_put % r->size, first = before_wrap(r, index, count);
	memcpy(r->values + index, input, first * sizeof(float));
	memcpy(r->values, (const float *)input + first, (count - first) * sizeof(float));
	int overflow = r->dropped || flags & (paInputOverflow | paInputUnderflow);
	r->blocks[r->blocks_put % BLOCKS] = (ring_block){monotonic_seconds(), count, overflow};
	r->dropped = 0;
	r->values_put += count;
	r->blocks_put++;
	return paContinue;
}

int ring_take(ring *r, ring_block *blocks, int most_blocks, float *values, unsigned long most_values) {
	int taken = 0;
	while (taken < most_blocks && r->blocks_taken < r->blocks_put) {
		ring_block block = r->blocks[r->blocks_taken % BLOCKS];
		if (block.values > most_values) {
			break;
		}
		size_t index = r->values_taken % r->size, first = before_wrap(r, index, block.values);
		memcpy(values, r->values + index, first * sizeof(float));
		memcpy(values + first, r->values, (block.values - first) * sizeof(float));
		values += block.values;
		most_values -= block.values;
		blocks[taken++] = block;
		r->values_taken += block.values;
		r->blocks_taken++;
	}
	return taken;
}

void ring_stop(ring *r) { r->stopping = 1; }

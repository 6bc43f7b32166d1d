//go:build cgo

// The callback is in C for the reasons that ring.c gives.

#include "queue.h"

#include <stdatomic.h>
#include <stdlib.h>

// The counts only grow. The writer advances put, and the callback taken.
struct queue {
	unsigned long size;
	int channels;
	atomic_ullong put, taken;
	atomic_ulong bite;
	atomic_int stopping;
	float samples[];
};

queue *queue_new(unsigned long size) {
	queue *q = calloc(1, sizeof(queue) + size * sizeof(float));
	if (q) {
		q->size = size;
	}
	return q;
}

void queue_put(queue *q, const double *samples, unsigned long count) {
	unsigned long long put = q->put;
	for (unsigned long i = 0; i < count; i++) {
		q->samples[(put + i) % q->size] = samples[i];
	}
	q->put = put + count;
}

unsigned long queue_waiting(queue *q) { return q->put - q->taken; }

unsigned long queue_bite(queue *q) { return q->bite; }

void queue_stop(queue *q) { q->stopping = 1; }

static int take(const void *input, void *output, unsigned long count, const PaStreamCallbackTimeInfo *times,
		PaStreamCallbackFlags flags, void *data) {
	queue *q = data;
	unsigned long long taken = q->taken, put = q->put;
	float *out = output;
	for (unsigned long i = 0; i < count; i++) {
		float sample = taken < put ? q->samples[taken++ % q->size] : 0;
		for (int c = 0; c < q->channels; c++) {
			*out++ = sample;
		}
	}
	q->taken = taken;
	if (count > q->bite) {
		q->bite = count;
	}
	return q->stopping ? paAbort : paContinue;
}

PaError queue_play(queue *q, PaStream **stream, PaDeviceIndex device, int channels, double rate, double latency) {
	PaStreamParameters output = {device, channels, paFloat32, latency, 0};
	q->channels = channels;
	q->stopping = 0;
	PaError error = Pa_OpenStream(stream, 0, &output, rate, paFramesPerBufferUnspecified, paNoFlag, take, q);
	if (error == paNoError && (error = Pa_StartStream(*stream)) != paNoError) {
		Pa_CloseStream(*stream);
	}
	return error;
}

#include <portaudio.h>

// ring carries a stream's samples from PortAudio's thread to one reader, without a lock.
typedef struct ring ring;

// ring_block describes what one call of the callback gave.
typedef struct {
	double arrived;       // seconds, by the monotonic clock
	unsigned long values; // over all channels
	int overflow;         // samples were lost before these
} ring_block;

// ring_new returns NULL if there is no memory for it. free() releases it.
ring *ring_new(int channels, unsigned long values);

// ring_put is a stream's callback, with the ring as its user data.
int ring_put(const void *input, void *output, unsigned long samples, const PaStreamCallbackTimeInfo *times,
	     PaStreamCallbackFlags flags, void *data);

// ring_take moves the oldest blocks out, as many as fit, and returns their number.
int ring_take(ring *r, ring_block *blocks, int most_blocks, float *values, unsigned long most_values);

// ring_stop makes the next callback end its stream.
void ring_stop(ring *r);

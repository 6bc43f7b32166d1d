#include <portaudio.h>

// queue carries one channel from one writer to PortAudio's thread, without a lock.
typedef struct queue queue;

// queue_new returns NULL if there is no memory for it. free() releases it.
queue *queue_new(unsigned long size);

// queue_put appends samples, for which there must be room.
void queue_put(queue *q, const double *samples, unsigned long count);

// queue_waiting is how many samples have not been taken, and queue_bite the most that were at once.
unsigned long queue_waiting(queue *q);
unsigned long queue_bite(queue *q);

// queue_play opens and starts a stream that plays the queue on each of its channels, and silence when it is empty.
PaError queue_play(queue *q, PaStream **stream, PaDeviceIndex device, int channels, double rate, double latency);

// queue_stop makes the next callback end its stream.
void queue_stop(queue *q);

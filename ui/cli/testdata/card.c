// An ALSA plug-in that behaves as a mono 48 kHz sound card, for the tests. It hears 440.25 Hz,
// its crystal is "ppm" fast by the monotonic clock, and it overruns if its buffer is not emptied.
// With "mmap 1" it offers that access, after which PortAudio recovers in another way.

#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <math.h>
#include <stdint.h>
#include <sys/timerfd.h>
#include <time.h>

enum { STATED_RATE = 48000, TICK_NS = 1000000 };

struct card {
	snd_pcm_ioplug_t plug;
	double true_rate;
	double epoch; // when capture began, in seconds; 0 while it is stopped
};

static double seconds(void) {
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static struct card *card_of(snd_pcm_ioplug_t *plug) { return plug->private_data; }

static snd_pcm_uframes_t recorded(struct card *card) {
	return card->epoch ? (seconds() - card->epoch) * card->true_rate : 0;
}

static int begin(snd_pcm_ioplug_t *plug) {
	card_of(plug)->epoch = seconds();
	return 0;
}

static int halt(snd_pcm_ioplug_t *plug) {
	card_of(plug)->epoch = 0;
	return 0;
}

static snd_pcm_sframes_t position(snd_pcm_ioplug_t *plug) {
	snd_pcm_uframes_t count = recorded(card_of(plug));
	if (count >= plug->appl_ptr + plug->buffer_size) {
		return -EPIPE;
	}
	return count % plug->buffer_size;
}

static snd_pcm_sframes_t hear(snd_pcm_ioplug_t *plug, const snd_pcm_channel_area_t *areas, snd_pcm_uframes_t offset,
			      snd_pcm_uframes_t count) {
	struct card *card = card_of(plug);
	int16_t *samples = areas[0].addr;
	for (snd_pcm_uframes_t k = 0; k < count; k++) {
		double cycles = 440.25 * (card->epoch + (plug->appl_ptr + k) / card->true_rate);
		samples[offset + k] = round(0x4000 * sin(2 * M_PI * fmod(cycles, 1)));
	}
	return count;
}

// woken takes the timer's ticks, so that a reader sleeps until the next.
static int woken(snd_pcm_ioplug_t *plug, struct pollfd *polled, unsigned count, unsigned short *events) {
	uint64_t ticks;
	int ticked = read(plug->poll_fd, &ticks, sizeof ticks) > 0;
	*events = ticked && recorded(card_of(plug)) >= plug->appl_ptr + plug->period_size ? POLLIN : 0;
	return 0;
}

static int release(snd_pcm_ioplug_t *plug) {
	close(plug->poll_fd);
	free(card_of(plug));
	return 0;
}

static double setting(snd_config_t *definition, const char *key) {
	snd_config_t *node;
	double value = 0;
	if (snd_config_search(definition, key, &node) == 0) {
		snd_config_get_ireal(node, &value);
	}
	return value;
}

SND_PCM_PLUGIN_DEFINE_FUNC(card) {
	static const snd_pcm_ioplug_callback_t operations = {
		.prepare = halt, .start = begin, .stop = halt, .close = release,
		.pointer = position, .transfer = hear, .poll_revents = woken,
	};
	static const unsigned accesses[] = {SND_PCM_ACCESS_RW_INTERLEAVED, SND_PCM_ACCESS_MMAP_INTERLEAVED};
	static const unsigned format = SND_PCM_FORMAT_S16;
	static const struct itimerspec tick = {.it_interval.tv_nsec = TICK_NS, .it_value.tv_nsec = TICK_NS};
	static const struct { int parameter; unsigned least, most; } ranges[] = {
		{SND_PCM_IOPLUG_HW_CHANNELS, 1, 1},
		{SND_PCM_IOPLUG_HW_RATE, STATED_RATE, STATED_RATE},
		{SND_PCM_IOPLUG_HW_PERIODS, 2, 16},
		{SND_PCM_IOPLUG_HW_PERIOD_BYTES, 64, 1 << 15},
	};

	struct card *card = stream == SND_PCM_STREAM_CAPTURE ? calloc(1, sizeof(struct card)) : NULL;
	if (!card) {
		return -ENODEV;
	}
	card->true_rate = STATED_RATE * (1 + setting(conf, "ppm") / 1e6);
	snd_pcm_ioplug_t *plug = &card->plug;
	plug->version = SND_PCM_IOPLUG_VERSION;
	plug->name = "a test's card";
	plug->callback = &operations;
	plug->private_data = card;
	plug->poll_events = POLLIN;
	plug->poll_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK);
	timerfd_settime(plug->poll_fd, 0, &tick, NULL);
	int failure = snd_pcm_ioplug_create(plug, name, stream, mode);
	if (failure) {
		release(plug);
		return failure;
	}
	snd_pcm_ioplug_set_param_list(plug, SND_PCM_IOPLUG_HW_ACCESS, setting(conf, "mmap") ? 2 : 1, accesses);
	snd_pcm_ioplug_set_param_list(plug, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
	for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
		snd_pcm_ioplug_set_param_minmax(plug, ranges[i].parameter, ranges[i].least, ranges[i].most);
	}
	*pcmp = plug->pcm;
	return 0;
}

SND_PCM_PLUGIN_SYMBOL(card);

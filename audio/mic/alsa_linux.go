//go:build cgo

package mic

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stddef.h>

// ALSA is looked up at run time, since PortAudio may have been built without it.
static int alsaDefinesNothing(void) {
	int (*update)(void) = dlsym(RTLD_DEFAULT, "snd_config_update");
	int (*search)(void *, const char *, void **) = dlsym(RTLD_DEFAULT, "snd_config_search");
	void *(*first)(void *) = dlsym(RTLD_DEFAULT, "snd_config_iterator_first");
	void *(*end)(void *) = dlsym(RTLD_DEFAULT, "snd_config_iterator_end");
	void **root = dlsym(RTLD_DEFAULT, "snd_config");
	void *pcm = NULL;
	if (!update || !search || !first || !end || !root) {
		return 0;
	}
	return update() < 0 || !*root || search(*root, "pcm", &pcm) < 0 || first(pcm) == end(pcm);
}
*/
import "C"

// unconfigured reports whether ALSA's configuration is missing or defines no device.
// PortAudio 19.6 then fails an assertion as it starts, which would end the process.
func unconfigured() bool { return C.alsaDefinesNothing() != 0 }

//go:build cgo

package mic

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stddef.h>
#include <stdlib.h>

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

// alsaSetting is a copy of the text at a key in the definition of a device, or NULL.
static char *alsaSetting(const char *device, const char *key) {
	int (*define)(void *, const char *, const char *, void **) = dlsym(RTLD_DEFAULT, "snd_config_search_definition");
	int (*search)(void *, const char *, void **) = dlsym(RTLD_DEFAULT, "snd_config_search");
	int (*ascii)(void *, char **) = dlsym(RTLD_DEFAULT, "snd_config_get_ascii");
	int (*release)(void *) = dlsym(RTLD_DEFAULT, "snd_config_delete");
	void **root = dlsym(RTLD_DEFAULT, "snd_config");
	void *definition = NULL, *node = NULL;
	char *text = NULL;
	if (!define || !search || !ascii || !release || !root || !*root || define(*root, "pcm", device, &definition) < 0) {
		return NULL;
	}
	node = definition;
	if ((*key && search(definition, key, &node) < 0) || ascii(node, &text) < 0) {
		text = NULL;
	}
	release(definition);
	return text;
}
*/
import "C"

import (
	"strings"
	"unsafe"
)

// unconfigured reports whether ALSA's configuration is missing or defines no device.
// PortAudio 19.6 then fails an assertion as it starts, which would end the process.
func unconfigured() bool { return C.alsaDefinesNothing() != 0 }

// alsaSetting is the text at a key such as "slave.pcm" in a device's definition, or "".
// The key "" gives the name of the device that this one only stands for.
func alsaSetting(device, key string) string {
	cDevice, cKey := C.CString(device), C.CString(key)
	defer C.free(unsafe.Pointer(cDevice))
	defer C.free(unsafe.Pointer(cKey))
	text := C.alsaSetting(cDevice, cKey)
	defer C.free(unsafe.Pointer(text))
	return C.GoString(text)
}

// alsaRoute follows a device through ALSA's configuration to a sound server, if it leads to one.
func alsaRoute(device string) route {
	const deepest = 16 // definitions may form a loop
	prefix := ""
	for range deepest {
		if other := alsaSetting(device, strings.TrimSuffix(prefix, ".")); other != "" {
			device, prefix = other, ""
			continue
		}
		setting := func(key string) string { return alsaSetting(device, prefix+key) }
		switch setting("type") {
		case "pulse":
			return route{server: pulseAudio, address: setting("server"), source: setting("device")}
		case "pipewire":
			return route{server: pipeWire, address: setting("server"), source: setting("capture_node")}
		case "plug", "empty":
			prefix += "slave.pcm."
		case "asym":
			prefix += "capture.pcm."
		default:
			return route{}
		}
	}
	return route{}
}

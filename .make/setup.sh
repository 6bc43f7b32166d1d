#!/bin/sh
# Prints the CGO_ENABLED to build with: 1 if PortAudio's headers are here or could be
# installed, and otherwise 0. Messages go to standard error.
set -u

ready() {
	command -v "$(go env CC | cut -d' ' -f1)" >/dev/null 2>&1 && pkg-config --exists portaudio-2.0 2>/dev/null
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif [ -t 0 ]; then
		sudo "$@"
	else
		sudo -n "$@"
	fi
}

# PortAudio's headers need those of either JACK. Left to choose, apt may replace the JACK that is there.
jack_headers() {
	for pair in libjack0:libjack-dev libjack-jackd2-0:libjack-jackd2-dev; do
		if dpkg-query -W -f '${Status}' "${pair%:*}" 2>/dev/null | grep -q 'ok installed'; then
			echo "${pair#*:}"
		fi
	done
}

# Nothing is ever removed. Recommended packages are left out: they would bring in a sound server.
install_headers() {
	if command -v apt-get >/dev/null; then
		as_root apt-get update -qq
		as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-remove \
			portaudio19-dev $(jack_headers) pkg-config gcc libc6-dev
	elif command -v dnf >/dev/null; then
		as_root dnf install -y --setopt=install_weak_deps=False portaudio-devel pkgconf-pkg-config gcc
	elif command -v pacman >/dev/null; then
		as_root pacman -S --needed --noconfirm portaudio pkgconf gcc
	elif command -v brew >/dev/null; then
		brew install portaudio pkg-config
	fi
}

if ! command -v go >/dev/null; then
	echo 'finetone needs Go 1.26 or later: https://go.dev/dl' >&2
	exit 1
fi
if [ "${CGO_ENABLED:-}" = 0 ]; then
	echo 0
	exit
fi
if ! ready; then
	echo "finetone: the microphone needs PortAudio's headers; installing them" >&2
	install_headers >&2
fi
if ready; then
	echo 1
else
	echo "finetone: PortAudio's headers could not be installed; going on without the microphone" >&2
	echo 0
fi

#!/bin/sh
# dist.sh TREE FOLDER packs what tree.sh laid out as a tarball and, on Debian and its kin, a .deb.
set -eu
umask 022
tree=$1 out=$2
version=$("$tree/bin/finetone" --version | cut -d' ' -f2)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

name=finetone-$version-$(go env GOOS)-$(go env GOARCH)
cp -R "$tree" "$work/$name"
# Each kind of tar has its own way to give the files to root.
case $(tar --version 2>/dev/null) in
*GNU*) set -- --owner=0 --group=0 ;;
*bsdtar*) set -- --uid 0 --gid 0 ;;
*) set -- ;;
esac
COPYFILE_DISABLE=1 tar -czf "$out/$name.tar.gz" "$@" -C "$work" "$name"
echo "wrote $out/$name.tar.gz"

if ! command -v dpkg-deb >/dev/null; then
	echo "finetone: no .deb is made, since dpkg-deb is missing" >&2
	exit
fi
if ! go version -m "$tree/bin/finetone" | grep -q CGO_ENABLED=1; then
	echo "finetone: no .deb is made of a build without the microphone" >&2
	exit
fi

root=$work/deb
mkdir -p "$root/DEBIAN"
cp -R "$tree" "$root/usr"
gzip -9n "$root"/usr/share/man/man1/*
mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions" # Debian's name for it
libc=$(grep -ao 'GLIBC_[0-9.]*[0-9]' "$tree/bin/finetone" | cut -d_ -f2 | sort -V | tail -n 1)
architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<EOF
Package: finetone
Version: $version
Architecture: $architecture
Maintainer: The finetone maintainers
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: libportaudio2, libc6 (>= $libc)
Suggests: ffmpeg, libasound2-plugins
Section: sound
Priority: optional
Description: terminal spectrum viewer that reads between the FFT's bins
 A frequency meter, a tuner and an inspector of recordings. It measures each
 tone of a microphone or a file, and says how sure it is.
EOF
dpkg-deb --root-owner-group --build "$root" "$out/finetone_${version}_$architecture.deb" >/dev/null
echo "wrote $out/finetone_${version}_$architecture.deb"

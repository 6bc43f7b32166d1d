#!/bin/sh
# tree.sh FOLDER lays out ./finetone, its man pages, completions and manual as under a prefix.
set -eu
umask 022
tree=$1.part
share=$tree/share
rm -rf "$1" "$tree"
mkdir -p "$tree/bin" "$share/man/man1" "$share/doc/finetone/docs" \
	"$share/bash-completion/completions" "$share/zsh/site-functions" "$share/fish/vendor_completions.d"

install -m 755 finetone "$tree/bin"
./finetone completion bash >"$share/bash-completion/completions/finetone"
./finetone completion zsh >"$share/zsh/site-functions/_finetone"
./finetone completion fish >"$share/fish/vendor_completions.d/finetone.fish"
go run -trimpath -tags manual . manual "$share/man/man1"
install -m 644 README.md "$share/doc/finetone"
install -m 644 docs/* "$share/doc/finetone/docs"

# The licences of the modules in the binary ask to go with it.
{
	echo "Go $(go env GOROOT)"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' . | sort -u
} | while read -r module folder; do
	find "$folder/" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' \) | sort | while read -r licence; do
		printf '==== %s\n\n%s\n\n' "$module" "$(cat "$licence")"
	done
done >"$share/doc/finetone/third-party-licences.txt"

mv "$tree" "$1"

# make run ARGS='take.wav' passes arguments to finetone.
ARGS ?=
PREFIX ?= /usr/local
DESTDIR ?=
# Not every shell expands the ~ in PREFIX=~/.local.
ROOT = $(DESTDIR)$(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(HOME)$(PREFIX:~%=%),$(PREFIX))

# Sets CGO_ENABLED for the rest of a recipe's line, installing PortAudio's headers if need be.
SETUP = CGO_ENABLED="$$(sh .make/setup.sh)" && export CGO_ENABLED &&
COMMIT = $(if $(wildcard .git),$(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null))
STAMP = -X finetone/ui/cli.commit=$(COMMIT)

# What make install copies. A plain make builds it, and make install does so only when a source
# or the commit has changed since, so that sudo make install needs no Go.
TREE = dist/tree
SOURCES = go.mod README.md .make/tree.sh $(wildcard .git/logs/HEAD) $(shell find main.go audio dsp ui docs -type f)

.PHONY: all run build test race lint cross release-check bench pictures install uninstall dist clean

all:
	$(SETUP) go build -trimpath -ldflags '-s -w $(STAMP)' -o finetone . && sh .make/tree.sh $(TREE)

run: build
	./finetone $(ARGS)

build:
	$(SETUP) go build -ldflags '$(STAMP)' -o finetone .

test:
	$(SETUP) sh .make/test.sh

# The PortAudio binding passes a number as a pointer, which checkptr would stop at.
race:
	$(SETUP) go test -race -short -timeout 40m -gcflags=github.com/gordonklaus/portaudio=-d=checkptr=0 ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted" >&2; exit 1; }
	$(SETUP) go vet ./... && golangci-lint run
	CGO_ENABLED=0 go vet -tags manual ./...

cross:
	for target in darwin/arm64 darwin/amd64 windows/amd64 linux/arm64; do \
		echo $$target; CGO_ENABLED=0 GOOS=$${target%/*} GOARCH=$${target#*/} go build -o /dev/null . || exit; \
	done

# Needs Linux, PortAudio, ALSA's headers and the git history.
release-check:
	.ci/release

# Needs Linux, sox, ffmpeg, aubiopitch, cava and PulseAudio; see docs/performance.md.
bench:
	$(SETUP) go test -p 1 -run '^$$' -bench . -benchmem ./dsp/... ./ui
	$(SETUP) go test -p 1 -run '^$$' -bench . -benchtime 1x -timeout 30m -v ./audio/file ./ui/cli

# Needs sox.
pictures: build
	sh .make/pictures.sh

$(TREE): $(SOURCES)
	@$(MAKE) --no-print-directory all

install: $(TREE)
	(cd $(TREE) && find . -type f) | while read -r file; do \
		to="$(ROOT)/$$file"; mode=644; test -x "$(TREE)/$$file" && mode=755; \
		(umask 022 && mkdir -p "$${to%/*}") && install -m $$mode "$(TREE)/$$file" "$$to" || exit; \
	done

uninstall:
	cd "$(ROOT)" && rm -rf bin/finetone share/doc/finetone share/man/man1/finetone.1* share/man/man1/finetone-*.1* \
		share/bash-completion/completions/finetone share/zsh/site-functions/_finetone share/fish/vendor_completions.d/finetone.fish

dist: all
	sh .make/dist.sh $(TREE) dist

clean:
	rm -rf finetone dist

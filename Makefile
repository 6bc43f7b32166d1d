# make run ARGS='take.wav' passes arguments to finetone.
ARGS ?=

# Sets CGO_ENABLED for the rest of a recipe's line, installing PortAudio's headers if need be.
SETUP = export CGO_ENABLED="$$(sh .make/portaudio.sh)" &&

.PHONY: run build test race lint clean has-go

run: build
	./finetone $(ARGS)

build: has-go
	$(SETUP) go build -o finetone .

test: has-go
	$(SETUP) go test ./...

# The PortAudio binding passes a number as a pointer, which checkptr would stop at.
race: has-go
	$(SETUP) go test -race -short -gcflags=github.com/gordonklaus/portaudio=-d=checkptr=0 ./...

lint: has-go
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	$(SETUP) go vet ./... && golangci-lint run
	CGO_ENABLED=0 go vet ./...

clean:
	rm -rf finetone dist

has-go:
	@command -v go >/dev/null || { echo 'finetone needs Go 1.26 or later: https://go.dev/dl' >&2; exit 1; }

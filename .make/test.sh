#!/bin/sh
# Runs all tests. Those with a sound server mostly wait, but must not be kept waiting, so the
# rest run beside them at a low priority.
live='finetone/audio/mic finetone/ui/cli'
# shellcheck disable=SC2046,SC2086 # the lists are to be split
{
	GOGC=400 nice go test "$@" -p 3 $(go list ./ui ./... | grep -vFx "$(printf '%s\n' $live)") &
	go test "$@" -parallel 4 $live
}
status=$?
wait $! && exit $status

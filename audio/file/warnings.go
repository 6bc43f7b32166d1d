package file

import (
	"fmt"

	"finetone/audio"
)

// warnings are a decoder's, waiting for its Read to return them.
type warnings struct{ queue []*audio.Warning }

func (w *warnings) warn(format string, args ...any) {
	w.queue = append(w.queue, &audio.Warning{Text: fmt.Sprintf(format, args...)})
}

// warnGap says that the next so many samples stand in for lost ones.
func (w *warnings) warnGap(filled int64, format string, args ...any) {
	w.queue = append(w.queue, &audio.Warning{Text: fmt.Sprintf(format, args...), Gap: true, Filled: filled})
}

func (w *warnings) nextWarning() *audio.Warning {
	if len(w.queue) == 0 {
		return nil
	}
	next := w.queue[0]
	w.queue = w.queue[1:]
	return next
}

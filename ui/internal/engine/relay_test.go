package engine

import (
	"testing"
	"testing/synctest"
	"time"

	"finetone/audio"
)

// backlog is a pipe that always has samples ready, as one from a file has.
type backlog struct{ audio.Source }

func TestAPipePlaysInRealTimeAndAtMostOnePerCentFaster(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // on a clock of the test's own
		const rate, seconds = 8000, 100
		r := newRelay(backlog{audio.NewGenerator("-", audio.Signal{}, rate)})
		go r.pump(0)
		read, buffer := 0, make([]float64, rate)
		for range seconds {
			time.Sleep(time.Second)
			synctest.Wait()
			for n := -1; n != 0; read += n {
				n, _ = r.Read(buffer)
			}
		}
		if err := r.Close(); err != nil {
			t.Error(err)
		}
		if played := float64(read) / rate; played < seconds+0.5 || played > seconds+1.1 {
			t.Errorf("%g s were played in %d", played, seconds)
		}
	})
}

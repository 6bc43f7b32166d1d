package engine

import (
	"context"
	"math"

	"finetone/ui/internal/compare"
)

// This file is the study of the estimators under the settings in use, at the selected peak's SNR.

// Method is how the estimators do under some settings.
type Method = compare.Study

// methods are the studies that have been made, and the one under way.
type methods struct {
	known  map[compare.Case]*Method
	shown  *Method            // it stays until there is another
	wanted compare.Case       // the zero value until there has been a frame
	cancel context.CancelFunc // nil unless wanted is under way
}

const (
	// mostMethods is how many studies are kept, at about 20 kB each.
	mostMethods = 128

	// snrSlack is the dB that a peak may stray from the case on show. It is over half a step,
	// so that one between two cases does not flicker.
	snrSlack = 0.75 * compare.SNRStep
)

func (m *methods) stop() {
	if m.cancel != nil {
		m.cancel()
		m.cancel = nil
	}
}

// caseFor is the case to show with a snapshot. Without a peak the SNR stays as it was.
func (m *methods) caseFor(s *Snapshot) compare.Case {
	isFirst, snr := m.wanted == compare.Case{}, m.wanted.SNR
	if isFirst {
		snr = compare.UsualSNR
	}
	// A study that is under way is let finish, or a tone that fades would never get one.
	if p, ok := s.Peak(); ok && m.cancel == nil {
		if own := compare.SNROf(p, s.Settings); isFirst || math.Abs(own-snr) > snrSlack {
			snr = own
		}
	}
	return compare.CaseOf(s.Settings, snr)
}

// keepMethod starts the study that the snapshot's view needs, and gives it the latest.
func (e *Engine) keepMethod(s *Snapshot) {
	m := &e.methods
	if !e.controls.Needs.Method {
		m.stop()
		return
	}
	if s.Measured() {
		if c := m.caseFor(s); c != m.wanted {
			m.stop()
			m.wanted = c
		}
		if study, ok := m.known[m.wanted]; ok {
			m.shown = study
		} else if m.cancel == nil {
			e.study(m.wanted)
		}
	}
	s.Method, s.Working = m.shown, s.Working || m.cancel != nil
}

// study shows a sketch of a case, and then keeps the full study.
func (e *Engine) study(c compare.Case) {
	ctx, cancel := context.WithCancel(e.closing)
	m := &e.methods
	m.cancel = cancel
	e.background(func() {
		if sketch, err := c.Study(ctx, compare.SketchTrials); err == nil {
			e.Send(news(func(*Engine) {
				if ctx.Err() == nil {
					m.shown = sketch
				}
			}))
		}
		full, err := c.Study(ctx, compare.FullTrials)
		e.Send(news(func(e *Engine) {
			if ctx.Err() != nil {
				return
			}
			m.stop()
			if m.known == nil || len(m.known) == mostMethods {
				m.known = map[compare.Case]*Method{}
			}
			m.known[c], m.shown = full, full
			if err != nil {
				e.tell("the estimators cannot be compared: "+err.Error(), true)
			}
		}))
	})
}

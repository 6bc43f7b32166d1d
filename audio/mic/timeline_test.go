package mic

import (
	"math"
	"math/rand/v2"
	"testing"

	"finetone/audio"
)

// script is 20 s of a device whose samples are their own true positions, counted from 1.
type script struct {
	steady     bool
	ppm        float64
	cycle      float64      // seconds; if set, blocks come only as a cycle ends
	late       [2]float64   // between these times nothing is delivered
	losses     [][2]float64 // when, and for how long, samples are dropped
	unreported bool
}

const scriptRate, scriptBlock = 48000, 1024

func (s script) blocks(random *rand.Rand) (blocks []block) {
	position, latest := 0, 0.0
	for losses := s.losses; position < 20*scriptRate; {
		b := block{values: make([]float32, scriptBlock)}
		for i := range b.values {
			if len(losses) > 0 && float64(position) >= losses[0][0]*scriptRate {
				position += int(losses[0][1] * scriptRate)
				losses, b.overflow = losses[1:], !s.unreported
			}
			position++
			b.values[i] = float32(position)
		}
		b.arrived = float64(position) / scriptRate / (1 + s.ppm/1e6)
		if s.cycle > 0 {
			b.arrived = math.Ceil(b.arrived/s.cycle) * s.cycle
		}
		if b.arrived > s.late[0] {
			b.arrived = max(b.arrived, s.late[1])
		}
		latest = max(latest, 5000+b.arrived+0.001*random.ExpFloat64())
		b.arrived = latest
		blocks = append(blocks, b)
	}
	return blocks
}

func (s script) runs(seed uint64) (runs []run) {
	line := newTimeline(audio.Info{Rate: scriptRate, Channels: 1}, delivery{steady: s.steady})
	for _, b := range s.blocks(rand.New(rand.NewPCG(seed, 1))) {
		runs = append(runs, line.add([]block{b})...)
	}
	return runs
}

func TestLossesAreFoundAndCountedAndLatenessIsNone(t *testing.T) {
	for name, s := range map[string]script{
		"a slow card":           {ppm: -3000, steady: true},
		"a fast card":           {ppm: 3000, steady: true},
		"a slow beat":           {cycle: 0.0213},
		"bursts":                {cycle: 2},
		"late":                  {late: [2]float64{5, 6.9}, steady: true},
		"stopped":               {losses: [][2]float64{{5, 2}}, unreported: true},
		"stale sound first":     {losses: [][2]float64{{5, 2}}, late: [2]float64{4.9, 7}, unreported: true},
		"one cycle of PipeWire": {losses: [][2]float64{{5, 1024.0 / scriptRate}}, steady: true, unreported: true},
		"a few, reported":       {losses: [][2]float64{{5, 0.0005}}},
		"twice":                 {losses: [][2]float64{{5, 0.06}, {5.4, 0.1}}, unreported: true},
		"late and lost":         {losses: [][2]float64{{6, 0.3}}, late: [2]float64{5, 7}, unreported: true},
	} {
		runs := s.runs(1)
		previous := runs[0].values[0] - 1
		position, gaps := int64(previous), int64(0)
		if previous > 0.11*scriptRate {
			t.Errorf("%s: it starts at %g", name, previous)
		}
		for _, r := range runs {
			if r.broken {
				gaps, previous = gaps+1, r.values[0]-1
			}
			position += r.lost
			for _, value := range r.values {
				position++
				if value != previous+1 || math.Abs(float64(value)-float64(position)) > 0.003*scriptRate {
					t.Fatalf("%s: sample %g follows %g, at %d", name, value, previous, position)
				}
				previous = value
			}
		}
		if gaps != int64(len(s.losses)) || position < 19.9*scriptRate {
			t.Errorf("%s: %d gaps in %d samples", name, gaps, position)
		}
	}
}

func TestACalibrationsUncertaintyIsHonest(t *testing.T) {
	const trials = 100
	for name, s := range map[string]script{"whole": {ppm: 50}, "with a gap": {ppm: -120, losses: [][2]float64{{8, 1}}}} {
		covered := 0
		for seed := range uint64(trials) {
			var timed arrivals
			for _, r := range s.runs(seed) {
				timed.add(r.earliest, r.broken)
			}
			c := timed.fit()
			if !(c.SD < 5) || c.Gaps != len(s.losses) {
				t.Fatalf("%s: %+v", name, c)
			}
			if math.Abs(c.PPM-s.ppm) < 2*c.SD {
				covered++
			}
		}
		if covered < 0.9*trials {
			t.Errorf("%s: the truth is within twice the uncertainty in %d of %d", name, covered, trials)
		}
	}
}

func TestACycleSkippedOnJoiningIsNoGap(t *testing.T) {
	for _, r := range (script{steady: true, unreported: true, losses: [][2]float64{{0.03, 0.021}}}).runs(1) {
		if r.broken {
			t.Errorf("%d samples were lost", r.lost)
		}
	}
}

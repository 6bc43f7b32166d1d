package mic

import (
	"math"
	"slices"

	"finetone/audio"
)

// delivery is how a device's samples reach the callback.
type delivery struct {
	queued bool // through a server, which may keep them for a while
	steady bool // each block as soon as it is whole, and not when a cycle of another length ends
}

func deliveryOf(d Device, r route) delivery {
	return delivery{
		queued: r.server != noServer || isPlugIn(d) || d.Host == "PulseAudio",
		steady: r.server == pipeWire || d.Host == jackHost,
	}
}

// arrival is when a block came, in seconds. Its lag is that time less the duration of all the
// samples so far, which apart from a constant is how late it was.
type arrival struct{ time, lag float64 }

// run is samples with none missing among them.
type run struct {
	values   []float32
	broken   bool    // samples are missing before them
	lost     int64   // so many per channel
	earliest arrival // that with least lag
}

// Times are in seconds.
const (
	// maxSlowness is how slow a card's clock may be, as a share, without that being taken for loss.
	maxSlowness = 0.005

	// jitter is the lag that scheduling alone often adds.
	jitter = 0.005

	// settleTime is how long blocks must come at an even pace, and all late, to show that no
	// backlog is on its way.
	settleTime = 0.5

	// pause is a wait between blocks that is no even pace.
	pause = settleTime / 2

	// staleTime covers a device's buffer. That much sound from before a loss may come after it.
	staleTime = 0.1

	// joinTime is left out at the start of a steady stream. PipeWire often skips a cycle as a
	// stream joins its graph, and JACK gives silence until the ports are connected.
	joinTime = 0.1

	// longestHold bounds the sound that is held back, where the pace never evens out.
	longestHold = 8.0
)

// timeline finds lost samples, which most hosts do not report, by counting those that come
// against the monotonic clock. Late blocks are held back. If the lag then returns to its
// floor they were only late; if it settles higher, the rise is the time that was lost.
type timeline struct {
	rate     float64
	channels int
	steady   bool

	joined int64   // samples left out at the start
	passed int64   // samples per channel, lost ones too
	floor  float64 // the lag of a block that is on time

	held        []heldBlock
	heldSamples int64
	settled     int // the index in held from which the lag has stopped falling

	runs []run
	next run // whether a loss comes before the next block to pass
}

type heldBlock struct {
	block
	lag float64
}

func newTimeline(info audio.Info, d delivery) *timeline {
	return &timeline{rate: info.Rate, channels: info.Channels, steady: d.steady, floor: math.Inf(1)}
}

// add takes the next blocks, and returns what is now certain.
func (t *timeline) add(blocks []block) []run {
	t.runs = nil
	for _, b := range blocks {
		if t.steady && t.seconds(t.joined) < joinTime {
			t.joined += t.samples(b)
			continue
		}
		t.judge(b)
	}
	return t.runs
}

func (t *timeline) samples(b block) int64 { return int64(len(b.values) / t.channels) }

func (t *timeline) seconds(samples int64) float64 { return float64(samples) / t.rate }

// tolerance is how far above the floor a block's lag may be with nothing lost. A steady host
// loses whole blocks. With others, most of a block may wait for the next cycle.
func (t *timeline) tolerance(b block) float64 {
	length := t.seconds(t.samples(b))
	if t.steady {
		return max(length/2, jitter)
	}
	return length + 2*jitter
}

func (t *timeline) judge(b block) {
	waiting := t.heldSamples + t.samples(b)
	lag := b.arrived - t.seconds(t.passed+waiting)
	floor := t.floor + maxSlowness*t.seconds(waiting)
	reported := b.overflow || slices.ContainsFunc(t.held, func(h heldBlock) bool { return h.overflow })
	if reported || lag > floor+t.tolerance(b) {
		t.hold(heldBlock{b, lag})
		return
	}
	for _, h := range t.held {
		t.pass(h)
	}
	t.pass(heldBlock{b, lag})
	t.held, t.heldSamples, t.settled, t.floor = nil, 0, 0, min(floor, lag)
}

func (t *timeline) pass(h heldBlock) {
	if len(t.runs) == 0 || t.next.broken {
		t.next.earliest.lag = math.Inf(1)
		t.runs, t.next = append(t.runs, t.next), run{}
	}
	r := &t.runs[len(t.runs)-1]
	r.values = append(r.values, h.values...)
	if h.lag < r.earliest.lag {
		r.earliest = arrival{h.arrived, h.lag}
	}
	t.passed += t.samples(h.block)
}

func (t *timeline) hold(h heldBlock) {
	if n := len(t.held); n > 0 && (h.lag < t.held[t.settled].lag-t.tolerance(h.block)/2 || h.arrived-t.held[n-1].arrived > pause) {
		t.settled = n
	}
	h.values = slices.Clone(h.values)
	t.held = append(t.held, h)
	t.heldSamples += t.samples(h.block)
	if h.arrived-t.held[t.settled].arrived >= settleTime {
		t.lose(t.settled)
	} else if t.seconds(t.heldSamples) > longestHold {
		t.lose(0)
	}
}

// lose concludes that samples were lost, as many as the least lag of the held blocks from an
// index on shows. The break is somewhere before that block or soon after, so all those count as lost.
func (t *timeline) lose(settled int) {
	held, least := t.held, math.Inf(1)
	for _, h := range held[settled:] {
		least = min(least, h.lag)
	}
	lost := int64(math.Round(max(0, least-t.floor) * t.rate))
	t.floor = least - t.seconds(lost)
	doubtful := 0
	for stale := int64(0); doubtful < len(held) && t.seconds(stale) < staleTime; doubtful++ {
		samples := t.samples(held[doubtful].block)
		lost += samples
		if doubtful > settled {
			stale += samples
		}
	}
	t.passed += lost
	t.next = run{broken: true, lost: t.next.lost + lost}
	t.held, t.heldSamples, t.settled = nil, 0, 0
	for _, h := range held[doubtful:] {
		t.judge(h.block)
	}
}

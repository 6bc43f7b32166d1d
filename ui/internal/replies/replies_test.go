package replies

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func sift(s *Sieve, pieces ...string) (keys string, replies []string) {
	now := time.Now()
	for i, piece := range pieces {
		some, more := s.Sift(nil, []byte(piece), now.Add(time.Duration(i)*200*time.Millisecond))
		keys, replies = keys+string(some), append(replies, more...)
	}
	return keys, replies
}

func TestAReplyIsUnderstoodHoweverItIsSplit(t *testing.T) {
	for _, reply := range []string{"\x1b]11;rgb:ffff/ffff/ffff\x1b\\", "\x1b]11;rgb:00/00/00\a", "\x1b[?62;4c", "\x1b[6;16;8t", "\x1b_Gi=1;OK\x1b\\"} {
		splits := [][]string{strings.Split("a"+reply+"b", "")}
		for i := range len(reply) {
			splits = append(splits, []string{"a" + reply[:i], reply[i:] + "b"})
		}
		for _, pieces := range splits {
			keys, replies := sift(&Sieve{Awaited: true}, pieces...)
			if strings.ReplaceAll(keys, "\x1b", "") != "ab" || !slices.Equal(replies, []string{reply}) {
				t.Errorf("%q gives the keys %q and the replies %q", pieces, keys, replies)
			}
		}
	}
}

func TestKeysPassAsTheyAre(t *testing.T) {
	for _, pieces := range [][]string{{"\x1b"}, {"\x1b", "]", "["}, {"\x1b[A\x1b[1;5C"}, {"\x1b[", "5~"}, {"\x1b[<0;3;4M"}, {"\x1b\x1bOP"}, {"\x1b]" + strings.Repeat("1", Longest)}} {
		if keys, replies := sift(&Sieve{}, pieces...); keys != strings.Join(pieces, "") || replies != nil {
			t.Errorf("%q gives the keys %q and the replies %q", pieces, keys, replies)
		}
	}
}

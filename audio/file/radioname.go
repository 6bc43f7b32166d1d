package file

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// radioName is what a file's name tells of I/Q in it.
type radioName struct {
	encoding string // of bare samples, by the ending
	sure     bool   // other kinds of file have no such name
	baseband bool   // two channels of this name are I and Q
	audible  bool   // it is a receiver's sound, whatever its chunks say
	rate     *float64
	centre   *float64
}

// iqEndings are used for I/Q alone, and sharedEndings for much else.
var (
	iqEndings = map[string]string{
		".cu8": "cu8", ".uc8": "cu8", ".complex16u": "cu8",
		".cs8": "cs8", ".sc8": "cs8", ".c8": "cs8", ".complex16s": "cs8",
		".cs16": "cs16", ".sc16": "cs16", ".c16": "cs16", ".complex32s": "cs16",
		".cf32": "cf32", ".fc32": "cf32", ".cfile": "cf32", ".complex": "cf32", ".iq": "cf32",
		".cf64": "cf64", ".fc64": "cf64",
	}
	sharedEndings = map[string]string{".data": "cu8", ".bin": "cu8", ".raw": "cf32"}
)

// The patterns are for a name in lower case, without its ending.
const (
	nameNumber = `(\d+(?:\.\d+)?(?:e[-+]?\d+)?)`
	wordStart  = `(?:^|[-_ .])`
	wordEnd    = `(?:$|[-_ .])`
)

var (
	gqrxName     = regexp.MustCompile(`gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc`)
	osmocomName  = regexp.MustCompile(`-f` + nameNumber + `-s` + nameNumber)
	kiwiName     = regexp.MustCompile(`\d{8}t\d{6}z_` + nameNumber + `_`)
	rtl433Name   = regexp.MustCompile(`^gfile\d+$|_` + nameNumber + `m_` + nameNumber + `k$`)
	basebandName = regexp.MustCompile(`_iq$|hz_(iq|rf)` + wordEnd + `|^baseband_\d+hz`)
	audibleName  = regexp.MustCompile(`hz_af` + wordEnd + `|^audio_\d+hz`)

	// Each of these gives a number and its prefix. Without a unit, as rtl_433 writes
	// them, M marks the centre and k the rate.
	centreWords = []*regexp.Regexp{
		regexp.MustCompile(wordStart + nameNumber + `([kmg]?)hz` + wordEnd),
		regexp.MustCompile(wordStart + nameNumber + `(m)` + wordEnd),
	}
	rateWords = []*regexp.Regexp{
		regexp.MustCompile(wordStart + `sr` + nameNumber + `([kmg]?)` + wordEnd),
		regexp.MustCompile(wordStart + nameNumber + `([kmg]?)sps` + wordEnd),
		regexp.MustCompile(wordStart + nameNumber + `(k)` + wordEnd),
	}
)

func parseRadioName(path string) radioName {
	name := strings.ToLower(filepath.Base(path))
	ending := filepath.Ext(name)
	stem := strings.TrimSuffix(name, ending)
	n := radioName{
		encoding: cmp.Or(iqEndings[ending], sharedEndings[ending]),
		sure:     iqEndings[ending] != "",
		baseband: basebandName.MatchString(stem) || ending == ".iq",
		audible:  audibleName.MatchString(stem),
	}
	for _, writer := range []*regexp.Regexp{gqrxName, osmocomName} {
		if found := writer.FindStringSubmatch(stem); found != nil {
			n.centre, n.rate = prefixed(found[1], ""), prefixed(found[2], "")
			n.sure = n.encoding != ""
			return n
		}
	}
	n.sure = n.sure || n.encoding == "cu8" && rtl433Name.MatchString(stem)
	n.rate, n.centre = firstWord(stem, rateWords), firstWord(stem, centreWords)
	if found := kiwiName.FindStringSubmatch(stem); found != nil {
		n.centre = prefixed(found[1], "")
	}
	return n
}

// firstWord is the value of the first pattern that matches, or nil.
func firstWord(stem string, patterns []*regexp.Regexp) *float64 {
	for _, pattern := range patterns {
		for _, at := range pattern.FindAllStringSubmatchIndex(stem, -1) {
			isFraction := at[0] > 0 && stem[at[0]] == '.' && isNumeral(stem[at[0]-1]) && isNumeral(stem[at[0]+1])
			if !isFraction { // as is the 4m of sr2.4m
				return prefixed(stem[at[2]:at[3]], stem[at[4]:at[5]])
			}
		}
	}
	return nil
}

func isNumeral(b byte) bool { return b >= '0' && b <= '9' }

// prefixed is a number times k, m for mega, or g, rounded once; or nil if it is absurd.
func prefixed(number, prefix string) *float64 {
	value, err := strconv.ParseFloat(number+map[string]string{"k": "e3", "m": "e6", "g": "e9"}[prefix], 64)
	if err != nil || value > MaxCentre {
		return nil
	}
	return &value
}

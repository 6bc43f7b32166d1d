package file

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
)

// sigmfMeta is the part of SigMF's metadata that bears on the samples.
type sigmfMeta struct {
	Global struct {
		Datatype      string      `json:"core:datatype"`
		Rate          *float64    `json:"core:sample_rate"`
		Channels      *sigmfCount `json:"core:num_channels"`
		Dataset       string      `json:"core:dataset"`
		TrailingBytes sigmfCount  `json:"core:trailing_bytes"`
		Offset        sigmfCount  `json:"core:offset"`
		MetadataOnly  bool        `json:"core:metadata_only"`
	} `json:"global"`
	Captures sigmfCaptures `json:"captures"`
}

type sigmfCapture struct {
	Start       sigmfCount  `json:"core:sample_start"`
	Centre      *float64    `json:"core:frequency"`
	HeaderBytes sigmfCount  `json:"core:header_bytes"`
	GlobalIndex *sigmfCount `json:"core:global_index"`
}

// sigmfCount is a whole number from 0, which some writers print as a float.
type sigmfCount int64

func (c *sigmfCount) UnmarshalJSON(text []byte) error {
	const most = 1 << 62 // so that two can be added
	var whole int64
	if json.Unmarshal(text, &whole) != nil {
		var value float64
		if json.Unmarshal(text, &value) != nil || value != math.Trunc(value) || math.Abs(value) >= most {
			value = -1
		}
		whole = int64(value)
	}
	if whole < 0 || whole >= most {
		return fmt.Errorf("%.24q is no count", text)
	}
	*c = sigmfCount(whole)
	return nil
}

// sigmfCaptures is decoded one at a time, so that too many are refused before they are kept.
type sigmfCaptures []sigmfCapture

func (cs *sigmfCaptures) UnmarshalJSON(text []byte) error {
	list := json.NewDecoder(bytes.NewReader(text))
	if opening, err := list.Token(); err != nil || opening != nil && opening != json.Delim('[') {
		return errors.New("its captures are no list")
	}
	for list.More() {
		var c sigmfCapture
		switch err := list.Decode(&c); {
		case err != nil:
			return err
		case len(*cs) == maxCaptures:
			return fmt.Errorf("it has over %d captures", maxCaptures)
		case c.Centre != nil && math.Abs(*c.Centre) > MaxCentre:
			return fmt.Errorf("%g Hz is no centre", *c.Centre)
		}
		*cs = append(*cs, c)
	}
	return nil
}

func readSigMFMeta(r io.Reader) (meta sigmfMeta, err error) {
	text, err := io.ReadAll(io.LimitReader(r, maxMetadata+1))
	if err != nil {
		return meta, err
	}
	if len(text) > maxMetadata {
		return meta, fmt.Errorf("has over %d MiB of SigMF metadata; is it damaged?", maxMetadata>>20)
	}
	err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\xef\xbb\xbf")), &meta)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%q cannot be this %.24s", wrong.Field, wrong.Value)
	}
	if err != nil {
		return meta, fmt.Errorf("has faulty SigMF metadata: %w", err)
	}
	if meta.Global.MetadataOnly {
		return meta, errors.New("is SigMF metadata that comes without samples")
	}
	if len(meta.Captures) == 0 {
		meta.Captures = sigmfCaptures{{}}
	}
	return meta, nil
}

var sigmfDatatype = regexp.MustCompile(`^[rc](f32|f64|[iu](8|16|32))(_le|_be)?$`)

// encodingName is the datatype as [Options.Encoding] has it.
func (m sigmfMeta) encodingName() (string, error) {
	datatype := m.Global.Datatype
	switch {
	case !sigmfDatatype.MatchString(datatype):
		return "", fmt.Errorf("has the SigMF datatype %.24q, where one such as cf32_le, ci16_le or cu8 is expected; --raw overrides it", datatype)
	case datatype[0] == 'c':
		return datatype, nil
	}
	return componentOf("c" + datatype[1:]), nil
}

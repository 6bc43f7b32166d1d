package file

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"finetone/audio"
)

// A SigMF recording is two files, of which the user may name either.
const (
	sigmfMetaEnding = ".sigmf-meta"
	sigmfDataEnding = ".sigmf-data"
)

// isSigMF is false of data that has lost its metadata, if the options describe it instead.
func (o Options) isSigMF(in *input) bool {
	stem, isData := strings.CutSuffix(in.path, sigmfDataEnding)
	if isData && o.Encoding != "" {
		_, err := os.Stat(stem + sigmfMetaEnding)
		return err == nil
	}
	return isData || strings.HasSuffix(in.path, sigmfMetaEnding)
}

func (o Options) openSigMF(in *input, name radioName) (decoder, error) {
	if stem, isData := strings.CutSuffix(in.path, sigmfDataEnding); isData {
		f, _, err := openRegular(stem+sigmfMetaEnding, os.Stat, os.Open)
		if err != nil {
			return nil, fmt.Errorf("needs its metadata, or else --raw and --rate: %w", err)
		}
		defer f.Close() //nolint:errcheck // it was only read
		meta, err := readSigMFMeta(f)
		if err != nil {
			return nil, err
		}
		return o.decodeSigMF(meta, in, nil, name)
	}
	meta, err := readSigMFMeta(in)
	if err != nil {
		return nil, err
	}
	f, size, err := openDataset(in.path, meta.Global.Dataset)
	if err != nil {
		return nil, fmt.Errorf("has no samples that can be read: %w", err)
	}
	d, err := o.decodeSigMF(meta, newSeekable(f, size), f, name)
	if err != nil {
		_ = f.Close() // it was only read
	}
	return d, err
}

// openDataset opens the samples beside a metadata file. The name that the metadata may give
// them cannot lead out of its folder, not even through a link.
func openDataset(metaPath, dataset string) (*os.File, int64, error) {
	if dataset == "" {
		return openRegular(strings.TrimSuffix(metaPath, sigmfMetaEnding)+sigmfDataEnding, os.Stat, os.Open)
	}
	if !filepath.IsLocal(dataset) || strings.ContainsAny(dataset, `/\`) {
		return nil, 0, fmt.Errorf("core:dataset must be a bare name in the same folder, not %.80q", dataset)
	}
	folder, _ := filepath.Split(metaPath) // Dir would resolve a .. without regard to links
	root, err := os.OpenRoot(cmp.Or(folder, "."))
	if err != nil {
		return nil, 0, err
	}
	defer root.Close() //nolint:errcheck // it was only read
	return openRegular(dataset, root.Stat, root.Open)
}

// openRegular gives a file and its size. It looks first, since opening a pipe would wait.
func openRegular(path string, stat func(string) (fs.FileInfo, error), open func(string) (*os.File, error)) (*os.File, int64, error) {
	var f *os.File
	found, err := stat(path)
	if err == nil && !found.Mode().IsRegular() {
		err = errors.New("not a plain file")
	}
	if err == nil {
		f, err = open(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, 0, fmt.Errorf("%.80q: %w", filepath.Base(path), err)
	}
	return f, found.Size(), nil
}

// decodeSigMF reads data as its metadata says. The decoder closes owned, if that is not nil.
func (o Options) decodeSigMF(meta sigmfMeta, data *input, owned *os.File, name radioName) (decoder, error) {
	const fromMeta = "its metadata"
	format, formatFrom := o.Encoding, "--raw"
	if format == "" {
		stated, err := meta.encodingName()
		if err != nil {
			return nil, err
		}
		format, formatFrom = stated, fromMeta
	}
	e, err := Raw{Encoding: cmp.Or(componentOf(format), format)}.encoding()
	if err != nil {
		return nil, err
	}
	rate := settle(o.rateClaim(), claim{meta.Global.Rate, fromMeta}, claim{name.rate, fromName})
	if rate.value == nil {
		return nil, errors.New("has no core:sample_rate in its metadata; give --rate")
	}
	info := audio.Info{Format: "sigmf", Rate: *rate.value, Channels: cmp.Or(o.Channels, 1)}
	if o.Channels == 0 && meta.Global.Channels != nil {
		info.Channels = int(min(*meta.Global.Channels, 1<<29))
	}
	if err := checkShape(info); err != nil {
		return nil, err
	}
	isIQ := o.saysIQ() || IsComplex(format) && !o.saysNotIQ()
	if IsComplex(format) {
		info.Channels *= 2
	}
	switch {
	case isIQ && info.Channels%2 != 0:
		return nil, fmt.Errorf("has real samples, which --iq takes from 2 channels: it has %d", info.Channels)
	case !isIQ && o.Centre != nil:
		return nil, errCentreWithoutIQ
	}
	s, err := newSegments(meta, data, info, e, max(1, o.Stream))
	if err != nil {
		return nil, err
	}
	s.owned = owned
	if !isIQ {
		return s, nil
	}
	centre := settle(claim{o.Centre, "--centre"}, claim{s.centre, fromMeta}, claim{name.centre, fromName})
	return announced(s, scaleOf(e), format, formatFrom, rate, centre), nil
}

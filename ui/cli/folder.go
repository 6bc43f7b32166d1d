package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// recordingEndings are those of the files in a folder that are worth trying: sound, video, captures and I/Q.
var recordingEndings = strings.Fields(`
	wav wave rf64 w64 aif aiff aifc au snd caf flac mp3 ogg oga opus m4a aac ac3 wma wv amr mka mp4 mkv mov webm
	csv tsv txt dat lvm
	sigmf-meta cu8 uc8 cs8 sc8 c8 cs16 sc16 c16 cf32 fc32 cfile complex complex16u complex16s complex32s iq`)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// recordingsIn is the files in a folder that look like recordings, in order of name.
func recordingsIn(folder string) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		path, ending := filepath.Join(folder, entry.Name()), strings.TrimPrefix(filepath.Ext(entry.Name()), ".")
		if strings.HasPrefix(entry.Name(), ".") || !slices.Contains(recordingEndings, strings.ToLower(ending)) {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			paths = append(paths, path)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: has no recordings, such as .wav, .flac or .csv; name a file to open it whatever its ending", folder)
	}
	return paths, nil
}

package file

import "bytes"

// Files that were joined end to end, as by cat, read as the first alone. The rest must
// not go unmentioned.

const joinedWarning = "has another recording after its end, which was not read; join files with sox or ffmpeg"

// muchUnread is the bytes after the audio that are too many for a tag of an unknown kind.
const muchUnread = 1 << 14

const unreadWarning = "has at least %d bytes after its audio that were not read; is it damaged, or joined to another file?"

// holdsAStart reports whether a WAV, AIFF or FLAC file begins anywhere in b.
func holdsAStart(b []byte) bool {
	for i := range b {
		if isWAV(b[i:]) || isAIFF(b[i:]) {
			return true
		}
	}
	return holdsAFLACStart(b)
}

// holdsAFLACStart looks for the signature together with the header of the block that
// must come first, so that audio cannot pass for it.
func holdsAFLACStart(b []byte) bool {
	return bytes.Contains(b, []byte("fLaC\x00\x00\x00\x22")) || bytes.Contains(b, []byte("fLaC\x80\x00\x00\x22"))
}

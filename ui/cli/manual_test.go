//go:build linux

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

// manual is the text of the README and of every page in docs, by path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(repository + "/docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, repository+"/README.md") {
		pages[path] = string(contentOf(t, path))
	}
	return pages
}

// blocks is the manual's fenced blocks in a language.
func blocks(t *testing.T, language string) (found []string) {
	t.Helper()
	fenced := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$")
	for _, page := range manual(t) {
		for _, match := range fenced.FindAllStringSubmatch(page, -1) {
			found = append(found, match[1])
		}
	}
	if len(found) == 0 {
		t.Fatalf("the manual has no %s block", language)
	}
	return found
}

// shell runs a line in a folder with the built binary on the PATH, and returns its output.
func shell(t *testing.T, env []string, folder, line string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-c", line)
	cmd.Dir, cmd.Env = folder, binaryCommand(t, env).Env
	cmd.Env = append(cmd.Env, "PATH="+buildDir+":"+os.Getenv("PATH"))
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || strings.Contains(stderr.String(), "finetone:") {
		t.Errorf("%s: %v\n%s", line, err, &stderr)
	}
	return string(out)
}

func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	need(t, "ffmpeg", "make")
	sound := startSound(t, toneFile(t, 220))
	config := sound.dir + "/alsa.conf"
	folder := filepath.Dir(saveWAV(t, 48000, 16, 2, tone(220.3, 0.5)))
	for path, content := range map[string][]byte{
		config:                append(contentOf(t, config), "pcm.USB { type pulse; device sink0.monitor }\n"...),
		folder + "/mains.wav": wavBytes(400, 16, 60, tone(50.01, 0.5)),
	} {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for line := range strings.Lines(strings.Join(blocks(t, "sh"), "")) {
		if target, ok := strings.CutPrefix(line, "make "); ok { // make test would come back here
			shell(t, nil, repository, "make --dry-run "+target)
		} else {
			shell(t, sound.env(), folder, line)
		}
	}
}

func TestTheManualShowsWhatIsPrinted(t *testing.T) {
	t.Parallel()
	for _, block := range blocks(t, "console") {
		line, want, _ := strings.Cut(strings.TrimPrefix(block, "$ "), "\n")
		last := line[strings.LastIndex(line, " ")+1:]
		t.Run(last, func(t *testing.T) {
			folder := t.TempDir()
			if within, ok := map[string]string{"room-hum.wav": "tones/mains", "rigol-ds1054z-4ch.csv": "captures"}[last]; ok {
				folder = corpus(t, within)
			}
			if got := shell(t, nil, folder, line); got != want {
				t.Errorf("%s prints\n%s\nwhere the manual has\n%s", line, got, want)
			}
		})
	}
}

func TestTheManualsProgramMeasuresAFile(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	// Our own requirements stand in for go mod tidy, which would use the network.
	module := strings.Replace(string(contentOf(t, root+"/go.mod")), "module finetone", "module user", 1) +
		strings.Replace(blocks(t, "gomod")[0], "../finetone", `"`+root+`"`, 1)
	path := saveWAV(t, 48000, 24, 0.2, tone(441.37, 0.5))
	cmd := exec.CommandContext(t.Context(), "go", "run", ".", path)
	cmd.Dir = t.TempDir()
	for name, content := range map[string]string{"go.mod": module, "go.sum": string(contentOf(t, root+"/go.sum")), "main.go": blocks(t, "go")[0]} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "0: 441.3700 ± 0.0000 Hz") {
		t.Errorf("%v: %s", err, out)
	}
}

func TestTheManualHasEveryFlagAndNoDeadLink(t *testing.T) {
	all := ""
	for path, page := range manual(t) {
		all += page
		for _, link := range regexp.MustCompile(`\]\(([\w/.]+)`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
	for _, command := range [][]string{{}, {"analyze"}, {"plot"}, {"compare"}, {"devices"}, {"calibrate"}} {
		for _, flag := range regexp.MustCompile(`--\w[\w-]*`).FindAllString(run(append(command, "--help")...).stdout, -1) {
			if flag != "--help" && !regexp.MustCompile(flag+`[^\w-]`).MatchString(all) {
				t.Errorf("%s is not in the manual", flag)
			}
		}
	}
}

func TestLongHelpListsItsFlagsInShortGroups(t *testing.T) {
	for _, command := range [][]string{{}, {"analyze"}, {"plot"}} {
		help := run(append(command, "--help")...).stdout
		for group := range strings.SplitSeq(help, "\n\n") {
			heading, _, _ := strings.Cut(group, ":")
			flags := regexp.MustCompile(`(?m)^  (?:-\w,|   ) (--[\w-]+)`).FindAllString(group, -1)
			if len(flags) > 10 || heading == otherHeading && len(flags) > 2 {
				t.Errorf("%v: %q has the flags %q", command, heading, flags)
			}
		}
		if !regexp.MustCompile(`\nInput:\n +--device D`).MatchString(help) {
			t.Errorf("%v: no group of input flags in\n%s", command, help)
		}
	}
}

func TestVersionNamesTheCommit(t *testing.T) {
	commit = "0123abcd"
	defer func() { commit = "" }()
	if r := run("--version"); r.code != 0 || r.stdout != "finetone "+version+" (commit 0123abcd)\n" {
		t.Errorf("%+v", r)
	}
}

package ui

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"finetone/ui/internal/view"
)

// capture is what the view in hand would save.
func (r *rig) capture() view.Capture {
	r.t.Helper()
	capture, ok := r.views[r.inHand].Capture()
	if !ok {
		r.t.Fatalf("nothing to save of\n%s", r.View())
	}
	return capture
}

// column is the numbers in a CSV's column, without its empty cells.
func column(t *testing.T, content []byte, name string) (values []float64) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		if value, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64); err == nil {
			values = append(values, value)
		}
	}
	return values
}

func TestSavingNeverOverwritesAndSaysWhenItFails(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	r := fileRig(t, 3, sine(500, 0.5))
	for _, view := range Views() {
		r.show(view)
		r.wait(0)
		r.scanned()
		r.do("s")
		r.shows(`saved finetone-[\d-]+\.png and finetone-[\d-]+\.csv`)
	}
	pictures, _ := filepath.Glob("*.png")
	readings, _ := filepath.Glob("*.csv")
	if len(pictures) != len(Views()) || len(readings) != len(Views()) {
		t.Fatalf("saved %v and %v", pictures, readings)
	}
	for _, name := range readings {
		if content, _ := os.ReadFile(name); !strings.Contains(string(content), ",500") && !strings.Contains(string(content), ",499.9999") {
			t.Errorf("%s holds %s", name, content)
		}
	}
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	r.do("s")
	r.shows(`saving .* failed`)
}

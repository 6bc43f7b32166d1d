package picturetest

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// gonum/plot draws a panel in this order: its background, then for each axis the title,
// the tick labels, the ticks and the line, then the data, then the legend. These are its
// defaults, by which the parts are told apart.
const (
	background  = "fill:#FFFFFF"
	axisWidth   = "stroke-width:0.5"
	gridWidth   = "stroke-width:0.25"
	sampleWidth = 20 // points; the line beside a legend's entry
)

// longestTick, in points, parts an axis's ticks from its line.
const longestTick = 10

// element is an SVG element, with the attributes that any kind needs here.
type element struct {
	XMLName  xml.Name
	Style    string    `xml:"style,attr"`
	Path     string    `xml:"d,attr"`
	Link     string    `xml:"href,attr"`
	X        float64   `xml:"x,attr"`
	Y        float64   `xml:"y,attr"`
	Width    float64   `xml:"width,attr"`
	Height   float64   `xml:"height,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// Read reads a figure, and ends the test if it is none or an axis makes no sense.
func Read(t testing.TB, svg []byte) Picture {
	t.Helper()
	picture, err := parse(svg)
	if err != nil {
		t.Fatalf("cannot read the picture: %v", err)
	}
	return picture
}

func parse(svg []byte) (Picture, error) {
	var root struct {
		Page element `xml:"g"`
	}
	if err := xml.Unmarshal(svg, &root); err != nil {
		return Picture{}, err
	}
	var sheets [][]element // the page, then each panel
	for _, e := range root.Page.leaves() {
		if e.Style == background {
			sheets = append(sheets, nil)
		} else if len(sheets) > 0 {
			sheets[len(sheets)-1] = append(sheets[len(sheets)-1], e)
		}
	}
	if len(sheets) < 2 {
		return Picture{}, errors.New("it has no panel")
	}
	var picture Picture
	if page := sheets[0]; len(page) > 0 {
		picture.Title = page[0].Text
	}
	if page := sheets[0]; len(page) > 1 {
		picture.Subtitle = page[1].Text
	}
	for i, elements := range sheets[1:] {
		var panel Panel
		if err := panel.read(elements); err != nil {
			return Picture{}, fmt.Errorf("panel %d: %w", i+1, err)
		}
		if i > 0 && panel.Legend == nil {
			panel.Legend, panel.pens = picture.Panels[0].Legend, picture.Panels[0].pens
		}
		picture.Panels = append(picture.Panels, panel)
	}
	return picture, nil
}

func (e element) leaves() []element {
	if len(e.Children) == 0 {
		return []element{e}
	}
	var leaves []element
	for _, child := range e.Children {
		leaves = append(leaves, child.leaves()...)
	}
	return leaves
}

func (e element) has(style string) bool { return slices.Contains(strings.Split(e.Style, ";"), style) }

// stepEnd matches the pair of numbers that ends a step of a path.
var stepEnd = regexp.MustCompile(`([-+.\de]+),([-+.\de]+)\s*(?:[A-Z]|$)`)

// places is where a path's steps end, in points from the page's lower left corner.
func (e element) places() []Point {
	var places []Point
	for _, pair := range stepEnd.FindAllStringSubmatch(e.Path, -1) {
		x, errX := strconv.ParseFloat(pair[1], 64)
		y, errY := strconv.ParseFloat(pair[2], 64)
		if errX == nil && errY == nil {
			places = append(places, Point{x, y})
		}
	}
	return places
}

// length is that of a straight stroke, and NaN for anything else.
func (e element) length() float64 {
	ends := e.places()
	if len(ends) != 2 {
		return math.NaN()
	}
	return math.Hypot(ends[1].X-ends[0].X, ends[1].Y-ends[0].Y)
}

func (p *Panel) read(elements []element) error {
	elements, err := p.readAxis(&p.X, elements, func(place Point) float64 { return place.X })
	if err != nil {
		return err
	}
	elements, err = p.readAxis(&p.Y, elements, func(place Point) float64 { return place.Y })
	if err != nil {
		return err
	}
	for i := 0; i < len(elements); i++ {
		e := elements[i]
		beforeText := i+1 < len(elements) && elements[i+1].XMLName.Local == "text"
		switch {
		case e.has(gridWidth):
		case e.XMLName.Local == "text":
			p.Texts = append(p.Texts, e.Text)
		case e.XMLName.Local == "image":
			if err := p.readImage(e); err != nil {
				return err
			}
		case beforeText && math.Abs(e.length()-sampleWidth) < tickSlack:
			i++
			p.Legend, p.pens = append(p.Legend, elements[i].Text), append(p.pens, e.Style)
		default:
			p.readPath(e)
		}
	}
	return nil
}

// readAxis reads elements up to an axis's line, and returns the rest. An invisible axis,
// as that under a colour scale, gets no scale.
func (p *Panel) readAxis(a *Axis, elements []element, along func(Point) float64) ([]element, error) {
	end := slices.IndexFunc(elements, func(e element) bool { return e.has(axisWidth) && e.length() > longestTick })
	if end < 0 {
		return nil, errors.New("an axis is missing")
	}
	line, rest := elements[end], elements[end+1:]
	if line.has("stroke-opacity:0") {
		return rest, nil
	}
	var texts []string
	var places []float64
	for _, e := range elements[:end] {
		if e.has(axisWidth) {
			places = append(places, along(e.places()[0]))
		} else {
			texts = append(texts, e.Text)
		}
	}
	titles := len(texts) - len(places)
	if titles < 0 {
		return nil, errors.New("a tick has no label")
	}
	p.Texts = append(p.Texts, texts[:titles]...)
	for i, label := range texts[titles:] {
		if err := a.addTick(label, places[i]); err != nil {
			return nil, err
		}
	}
	ends := line.places()
	return rest, a.settle(along(ends[0]), along(ends[1]))
}

func (p *Panel) readPath(e element) {
	places := e.places()
	if len(places) < 2 || p.X.ticks == nil || p.Y.ticks == nil {
		return
	}
	point := func(place Point) Point { return Point{p.X.value(place.X), p.Y.value(place.Y)} }
	if strings.Contains(e.Path, "A") { // a circle: two arcs between the ends of a diameter
		p.Dots = append(p.Dots, point(Point{(places[0].X + places[1].X) / 2, places[0].Y}))
		return
	}
	line := Line{Dashed: strings.Contains(e.Style, "stroke-dasharray"), pen: e.Style}
	for _, place := range places {
		line.Points = append(line.Points, point(place))
	}
	p.Lines = append(p.Lines, line)
}

func (p *Panel) readImage(e element) error {
	_, encoded, _ := strings.Cut(e.Link, "base64,")
	content, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return err
	}
	// An image is placed by its top edge, on a page turned upside down.
	p.from, p.to = Point{e.X, -e.Y - e.Height}, Point{e.X + e.Width, -e.Y}
	p.image, err = png.Decode(bytes.NewReader(content))
	return err
}

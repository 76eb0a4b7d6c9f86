package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// XY is a position in a picture, in points from its top left corner.
type XY struct{ X, Y float64 }

// TreeLayout places a tree with its root on top, a row for each level, and a column for each leaf.
//
// An edge runs sideways from the parent, and then straight down to the child. Taxis keep to
// that line or to its left, and the child's labels stand to its right, so nothing covers a label.
type TreeLayout struct {
	Width, Height float64
	Vertices      []Vertex
}

// Vertex is one of a [TreeLayout].
type Vertex struct {
	XY
	Name   string
	Parent int32
	Weight int64

	NameAt, AltitudeAt, WeightAt XY // where each label begins
}

// Frame is a moment of a run on a tree.
type Frame struct {
	Text      string
	Pickup    int32 // a vertex, or -1
	Taxis     []TaxiMark
	Moves     [][]XY // the paths that led to this moment
	Loaded    bool   // with a rider
	Altitudes []string
	Raised    []int // vertices
}

// TaxiMark is a disc with a taxi's number or, for several that have no room of their own, with their count, as in "+4".
type TaxiMark struct {
	XY
	Label string
}

// The sizes in the picture of a tree.
const (
	treeRow      = 64
	labelIndent  = 15 // from the line of an edge
	labelHeight  = 13
	taxiRadius   = 8
	taxiSpacing  = 2*taxiRadius + 1
	taxisAbreast = 3
)

// LayOut lays out a tree for so many taxis. Its columns are wide enough for the names, the weights and the longest altitude.
func LayOut(names []string, parents []int32, weights []int64, taxis int, longestAltitude string) TreeLayout {
	l := TreeLayout{Vertices: make([]Vertex, len(names))}
	children := make([][]int32, len(names))
	labelWidth := textWidth(longestAltitude + raisedSign)
	for v, parent := range parents {
		labelWidth = max(labelWidth, textWidth(names[v]), textWidth(strconv.FormatInt(weights[v], 10)))
		if parent >= 0 {
			children[parent] = append(children[parent], int32(v))
		}
	}
	leftOfLine := float64(taxiSpacing*(min(taxis, taxisAbreast)-1) + labelIndent)
	column := leftOfLine + labelIndent + math.Ceil(float64(labelWidth))

	var place func(v int32, y float64)
	place = func(v int32, y float64) {
		left := l.Width
		for _, child := range children[v] {
			place(child, y+treeRow)
		}
		l.Width = max(l.Width, left+column)
		l.Height = max(l.Height, y+labelIndent)
		x := (left+l.Width-column)/2 + leftOfLine
		label := func(line float64) XY { return XY{x + labelIndent, y - 4 - line*labelHeight} }
		l.Vertices[v] = Vertex{
			XY: XY{x, y}, Name: names[v], Parent: parents[v], Weight: weights[v],
			WeightAt: label(3), NameAt: label(2), AltitudeAt: label(1),
		}
	}
	place(int32(slices.Index(parents, -1)), treeRow-labelHeight)
	return l
}

// At returns the point so many units above a vertex.
func (l TreeLayout) At(vertex int32, up int64) XY {
	v := l.Vertices[vertex]
	if up == 0 {
		return v.XY
	}
	return XY{v.X, v.Y - treeRow*float64(up)/float64(v.Weight)}
}

// AlongEdge returns the path between two points of one edge.
func AlongEdge(a, b XY) []XY {
	if a.Y > b.Y {
		a, b = b, a
	}
	return []XY{a, {b.X, a.Y}, b}
}

// MarkTaxis returns the marks for taxis at some points. One that would cover another steps to the left.
func MarkTaxis(points []XY) (marks []TaxiMark) {
	var counts []int // of the taxis in each mark
	for taxi, p := range points {
		covers := func(m TaxiMark) bool { return math.Abs(m.X-p.X) < taxiSpacing-1 && math.Abs(m.Y-p.Y) < taxiSpacing-1 }
		for step := 1; step < taxisAbreast && slices.ContainsFunc(marks, covers); step++ {
			p.X -= taxiSpacing
		}
		if at := slices.IndexFunc(marks, covers); at >= 0 {
			counts[at]++
			marks[at].Label = "+" + strconv.Itoa(counts[at])
			continue
		}
		marks = append(marks, TaxiMark{p, strconv.Itoa(taxi)})
		counts = append(counts, 1)
	}
	return marks
}

// raisedSign follows an altitude that a step has raised.
const raisedSign = " ↑"

// Picture draws a frame, with its text above it.
func (l TreeLayout) Picture(f Frame) *Chart {
	const textHeight = 20
	c := &Chart{width: max(vg.Length(l.Width), textWidth(f.Text)), height: vg.Length(l.Height) + textHeight}
	c.paint = func(canvas draw.Canvas) {
		canvas.FillText(lettering(Black, text.XCenter), vg.Point{X: c.width / 2, Y: c.height - textHeight/2}, f.Text)
		picture := treePicture{TreeLayout: l, canvas: canvas, origin: vg.Point{X: (c.width - vg.Length(l.Width)) / 2, Y: vg.Length(l.Height)}}
		picture.drawEdges(f)
		picture.drawVertices(f)
		for _, taxi := range f.Taxis {
			picture.dot(taxi.XY, Blue, taxiRadius, draw.CircleGlyph{})
			canvas.FillText(lettering(color.White, text.XCenter), picture.at(taxi.XY), taxi.Label)
		}
	}
	return c
}

// treePicture is a layout on a canvas.
type treePicture struct {
	TreeLayout
	canvas draw.Canvas
	origin vg.Point // the layout's top left corner
}

func (p treePicture) at(point XY) vg.Point {
	return p.origin.Add(vg.Point{X: vg.Length(point.X), Y: -vg.Length(point.Y)})
}

func (p treePicture) line(style draw.LineStyle, path []XY) {
	var points []vg.Point
	for _, point := range path {
		points = append(points, p.at(point))
	}
	p.canvas.StrokeLines(style, points)
}

func (p treePicture) dot(at XY, ink Colour, radius vg.Length, shape draw.GlyphDrawer) {
	p.canvas.DrawGlyph(draw.GlyphStyle{Color: ink, Radius: radius, Shape: shape}, p.at(at))
}

func (p treePicture) label(at XY, ink Colour, words string) {
	p.canvas.FillText(lettering(ink, text.XLeft), p.at(at), words)
}

func (p treePicture) drawEdges(f Frame) {
	for _, v := range p.Vertices {
		if v.Parent >= 0 {
			p.line(draw.LineStyle{Color: Grey, Width: 1.5}, AlongEdge(v.XY, p.Vertices[v.Parent].XY))
			p.label(v.WeightAt, DarkGrey, strconv.FormatInt(v.Weight, 10))
		}
	}
	moved := draw.LineStyle{Color: Blue, Width: 4}
	if f.Loaded {
		moved = draw.LineStyle{Color: Green, Width: 3, Dashes: []vg.Length{4, 5}}
	}
	for _, path := range f.Moves {
		p.line(moved, path)
	}
}

func (p treePicture) drawVertices(f Frame) {
	for i, v := range p.Vertices {
		p.dot(v.XY, Black, 3, draw.CircleGlyph{})
		if int32(i) == f.Pickup {
			p.dot(v.XY, Green, 12, draw.RingGlyph{})
		}
		altitude := f.Altitudes[i]
		if slices.Contains(f.Raised, i) {
			altitude += raisedSign
		}
		p.label(v.NameAt, Black, v.Name)
		p.label(v.AltitudeAt, Vermilion, altitude)
	}
}

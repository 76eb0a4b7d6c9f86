package chart

import (
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// XY is a position in a picture, in points from its top left corner.
type XY struct{ X, Y float64 }

// TreeLayout places a tree with its root on top, a row for each level, and a column for each leaf.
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
}

// Frame is a moment of a run on a tree.
type Frame struct {
	Text      string
	Pickup    int32 // a vertex, or -1
	Taxis     []XY
	Moves     [][2]XY // that led to this moment
	Loaded    bool    // with a rider
	Altitudes []string
	Raised    []int // vertices
}

// LayOut lays out a tree.
func LayOut(names []string, parents []int32, weights []int64) TreeLayout {
	const column, row, top = 56, 90, 60
	l, children := TreeLayout{Vertices: make([]Vertex, len(names))}, make([][]int32, len(names))
	for v, parent := range parents {
		if parent >= 0 {
			children[parent] = append(children[parent], int32(v))
		}
	}
	var place func(v int32, y float64)
	place = func(v int32, y float64) {
		left := l.Width
		for _, child := range children[v] {
			place(child, y+row)
		}
		l.Width, l.Height = max(l.Width, left+column), max(l.Height, y+row/2)
		l.Vertices[v] = Vertex{XY{(left + l.Width) / 2, y}, names[v], parents[v], weights[v]}
	}
	place(int32(slices.Index(parents, -1)), top)
	return l
}

// At returns the point so many units above a vertex.
func (l TreeLayout) At(vertex int32, up int64) XY {
	v := l.Vertices[vertex]
	if up == 0 {
		return v.XY
	}
	parent, part := l.Vertices[v.Parent], float64(up)/float64(v.Weight)
	return XY{v.X + part*(parent.X-v.X), v.Y + part*(parent.Y-v.Y)}
}

// Picture draws a frame.
func (l TreeLayout) Picture(f Frame) *Chart {
	const blue, orange, green = 0, 1, 2
	c := &Chart{width: vg.Length(max(l.Width, 420)), height: vg.Length(l.Height)}
	c.paint = func(canvas draw.Canvas) {
		at := func(p XY) vg.Point {
			return vg.Point{X: vg.Length(p.X) + (c.width-vg.Length(l.Width))/2, Y: canvas.Max.Y - vg.Length(p.Y)}
		}
		write := func(p XY, ink color.Color, words string) {
			canvas.FillText(text.Style{Color: ink, Font: sans(11), Handler: plot.DefaultTextHandler, XAlign: text.XCenter, YAlign: text.YCenter}, at(p), words)
		}
		dot := func(p XY, ink int, radius vg.Length, shape draw.GlyphDrawer) {
			canvas.DrawGlyph(draw.GlyphStyle{Color: colour(ink), Radius: radius, Shape: shape}, at(p))
		}
		write(XY{l.Width / 2, 10}, color.Black, f.Text)
		for _, v := range l.Vertices {
			if v.Parent >= 0 {
				parent := l.Vertices[v.Parent]
				canvas.StrokeLines(draw.LineStyle{Color: colour(Grey), Width: 1.5}, []vg.Point{at(v.XY), at(parent.XY)})
				write(XY{(v.X+parent.X)/2 - 8, (v.Y + parent.Y) / 2}, color.Gray{100}, strconv.FormatInt(v.Weight, 10))
			}
		}
		moved := draw.LineStyle{Color: colour(blue), Width: 4}
		if f.Loaded {
			moved = draw.LineStyle{Color: colour(green), Width: 3, Dashes: []vg.Length{4, 5}}
		}
		for _, m := range f.Moves {
			canvas.StrokeLines(moved, []vg.Point{at(m[0]), at(m[1])})
		}
		for i, v := range l.Vertices {
			dot(v.XY, Black, 3, draw.CircleGlyph{})
			if int32(i) == f.Pickup {
				dot(v.XY, green, 12, draw.RingGlyph{})
			}
			write(XY{v.X, v.Y + 20}, color.Black, v.Name)
			altitude := f.Altitudes[i]
			if slices.Contains(f.Raised, i) {
				altitude += " ↑"
			}
			write(XY{v.X, v.Y + 33}, colour(orange), altitude)
		}
		stacked := map[XY]float64{}
		for taxi, p := range f.Taxis {
			shown := XY{p.X, p.Y - stacked[p]}
			stacked[p] += 15
			dot(shown, blue, 8, draw.CircleGlyph{})
			write(shown, color.White, strconv.Itoa(taxi))
		}
	}
	return c
}

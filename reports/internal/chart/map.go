package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Spot is a place on a map, with its value. Here Y grows to the north.
type Spot struct {
	XY
	Value   float64
	Outline [][]XY // if it has none, it is drawn as a dot
}

// Pin is a place that a map numbers, and lists beneath it.
type Pin struct {
	XY
	Name, Value string
}

// Map is spots on one colour scale.
type Map struct {
	Spots     []Spot
	Pins      []Pin
	PinRows   int    // the room to leave for the list of pins, so that maps side by side are alike
	Borders   bool   // whether to draw lines around the outlines
	Value     string // what the colours show
	Length    string // the unit of positions
	low, high XY     // the corners of all that is drawn
}

// The parts of a map, in points.
const (
	mapMargin    = 10
	legendHeight = 50
	pinRowHeight = 14
	pinRadius    = 7
)

// Chart draws the map as wide as any chart, and as high as its shape asks for, with a legend and a scale bar.
func (m Map) Chart() *Chart {
	const flattest, tallest = 0.4, 1.3 // height over width
	m.low, m.high = m.Spots[0].XY, m.Spots[0].XY
	for _, s := range m.Spots {
		for _, p := range append(slices.Concat(s.Outline...), s.XY) {
			m.low = XY{min(m.low.X, p.X), min(m.low.Y, p.Y)}
			m.high = XY{max(m.high.X, p.X), max(m.high.Y, p.Y)}
		}
	}
	shape := min(tallest, max(flattest, m.size().Y/m.size().X))
	footer := vg.Length(legendHeight + pinRowHeight*m.PinRows)
	return &Chart{width: usualWidth, height: vg.Length(usualWidth*shape) + footer, paint: func(canvas draw.Canvas) {
		view := mapView{Map: m, canvas: draw.Crop(canvas, mapMargin, -mapMargin, footer+mapMargin, -mapMargin)}
		room := view.canvas.Size()
		view.zoom = min(float64(room.X)/m.size().X, float64(room.Y)/m.size().Y)
		view.drawSpots()
		view.drawPins()
		view.drawLegend(footer - legendHeight)
		view.listPins(footer - legendHeight)
	}}
}

// size returns the width and the height of what is drawn. Neither is 0, also if all spots lie on a line.
func (m Map) size() XY {
	width, height := m.high.X-m.low.X, m.high.Y-m.low.Y
	least := cmp.Or(max(width, height)/100, 1)
	return XY{max(width, least), max(height, least)}
}

// valueRange returns the lowest and the highest value, or 0 if that lies beyond.
func (m Map) valueRange() (least, most float64) {
	for _, s := range m.Spots {
		least = min(least, s.Value)
		most = max(most, s.Value)
	}
	return least, most
}

// shades is how many colours lie between a value of 0 and the extreme one.
const shades = 24

// shadeOf returns a number from -shades to shades. The root keeps small values apart from 0.
func shadeOf(value, least, most float64) int {
	strength := math.Sqrt(math.Abs(value) / cmp.Or(max(most, -least), 1))
	return int(math.Copysign(math.Ceil(strength*shades), value))
}

// heat goes from blue for the lowest shade through light grey to dark red.
func heat(shade int) color.Color {
	const grey = 230
	end := [3]float64{165, 15, 21}
	if shade < 0 {
		end = [3]float64{8, 81, 156}
	}
	mix := func(i int) uint8 { return uint8(grey + math.Abs(float64(shade))/shades*(end[i]-grey)) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

// mapView is a map on its canvas.
type mapView struct {
	Map
	canvas draw.Canvas // without the margins and the footer
	zoom   float64     // points for each unit of length
}

// at returns where a position is drawn. It rounds to a tenth of a point, which keeps an SVG file small.
func (v mapView) at(p XY) vg.Point {
	place := func(centre vg.Length, offset float64) vg.Length {
		return vg.Length(math.Round(10*(float64(centre)+v.zoom*offset)) / 10)
	}
	centre := v.canvas.Center()
	return vg.Point{X: place(centre.X, p.X-(v.low.X+v.high.X)/2), Y: place(centre.Y, p.Y-(v.low.Y+v.high.Y)/2)}
}

func (v mapView) write(at vg.Point, align text.XAlignment, words string) {
	v.canvas.FillText(lettering(Black, align), at, words)
}

// drawSpots fills all the outlines of one shade at once, and draws the dots over them, the strongest last.
func (v mapView) drawSpots() {
	least, most := v.valueRange()
	var borders vg.Path
	var areas [2*shades + 1]vg.Path
	for _, s := range v.Spots {
		area := &areas[shades+shadeOf(s.Value, least, most)]
		for _, ring := range s.Outline {
			path := v.ringPath(ring)
			*area = append(*area, path...)
			borders = append(borders, path...)
		}
	}
	for i, area := range areas {
		if area != nil {
			v.canvas.SetColor(heat(i - shades))
			v.canvas.Fill(area)
		}
	}
	v.canvas.SetLineStyle(draw.LineStyle{Color: color.Gray{140}, Width: 0.3})
	if v.Borders && borders != nil {
		v.canvas.Stroke(borders)
	}

	dots := slices.DeleteFunc(slices.Clone(v.Spots), func(s Spot) bool { return s.Outline != nil })
	slices.SortStableFunc(dots, func(a, b Spot) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
	widest := min(10, max(5, 80/math.Sqrt(float64(len(v.Spots)))))
	for _, dot := range dots {
		shade := shadeOf(dot.Value, least, most)
		radius := vg.Length(widest * (0.4 + 0.6*math.Abs(float64(shade))/shades))
		v.canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: Grey, Radius: radius + 0.4, Shape: draw.CircleGlyph{}}, v.at(dot.XY))
		v.canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: heat(shade), Radius: radius, Shape: draw.CircleGlyph{}}, v.at(dot.XY))
	}
}

func (v mapView) ringPath(ring []XY) (path vg.Path) {
	path.Move(v.at(ring[0]))
	for _, corner := range ring[1:] {
		path.Line(v.at(corner))
	}
	path.Close()
	return path
}

// drawPins puts a number beside each pinned place, with a line to it.
func (v mapView) drawPins() {
	var taken []vg.Point
	for _, pin := range v.Pins {
		taken = append(taken, v.at(pin.XY))
	}
	line := draw.LineStyle{Color: Black, Width: 0.7}
	for _, pin := range v.Pins {
		head := v.roomNear(v.at(pin.XY), taken)
		taken = append(taken, head)
		v.canvas.StrokeLines(line, []vg.Point{v.at(pin.XY), head})
	}
	for i, head := range taken[len(v.Pins):] {
		v.canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: pinRadius, Shape: draw.CircleGlyph{}}, head)
		v.canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: Black, Radius: pinRadius, Shape: draw.RingGlyph{}}, head)
		v.write(head, text.XCenter, fmt.Sprint(i+1))
	}
}

// roomNear returns the point on a circle around a place that lies on the map, and farthest from those that are taken.
func (v mapView) roomNear(place vg.Point, taken []vg.Point) (best vg.Point) {
	const directions, distance = 16, 26
	mostRoom := -1.0
	for i := range directions {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
		candidate := place.Add(vg.Point{X: vg.Length(distance * cos), Y: vg.Length(distance * sin)})
		room := math.Inf(1)
		for _, other := range taken {
			if other != place {
				room = min(room, math.Hypot(float64(other.X-candidate.X), float64(other.Y-candidate.Y)))
			}
		}
		if !v.canvas.Contains(candidate) {
			room = 0
		}
		if room > mostRoom {
			best, mostRoom = candidate, room
		}
	}
	return best
}

// drawLegend draws the colour scale and the scale bar, above some height.
func (v mapView) drawLegend(bottom vg.Length) {
	const swatches, barHeight = 24, 10
	least, most := v.valueRange()
	left, middle, right := v.canvas.Min.X, v.canvas.Center().X, v.canvas.Max.X
	y := bottom + 22
	swatch := (middle - left) / swatches
	for i := range swatches {
		x := left + vg.Length(i)*swatch
		v.canvas.SetColor(heat(shadeOf(least+(most-least)*float64(i)/(swatches-1), least, most)))
		v.canvas.Fill(vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + swatch + 0.3, Y: y + barHeight}}.Path())
	}
	v.write(vg.Point{X: left, Y: y + 20}, text.XLeft, v.Value)
	v.write(vg.Point{X: left, Y: y - 9}, text.XLeft, short(least))
	v.write(vg.Point{X: middle, Y: y - 9}, text.XRight, short(most))

	length := roundStep(float64(right-left) / 10 / v.zoom)
	v.canvas.StrokeLine2(draw.LineStyle{Color: Black, Width: 2}, right-vg.Length(v.zoom*length), y+barHeight/2, right, y+barHeight/2)
	v.write(vg.Point{X: right, Y: y - 9}, text.XRight, tickLabel(length, 0)+" "+v.Length)
}

// listPins names the pinned places beneath some height. It cuts short a name that has no room.
func (v mapView) listPins(top vg.Length) {
	for i, pin := range v.Pins {
		y := top - vg.Length(pinRowHeight*i) - pinRowHeight/2
		name := fmt.Sprintf("%d. %s", i+1, pin.Name)
		room := v.canvas.Size().X - textWidth(pin.Value+"  ")
		for letters := []rune(name); textWidth(name) > room && len(letters) > 1; {
			letters = letters[:len(letters)-1]
			name = string(letters) + "…"
		}
		v.write(vg.Point{X: v.canvas.Min.X, Y: y}, text.XLeft, name)
		v.write(vg.Point{X: v.canvas.Max.X, Y: y}, text.XRight, pin.Value)
	}
}

// short writes a number with about three digits.
func short(x float64) string {
	if math.Abs(x) >= 100 {
		return message.NewPrinter(language.English).Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

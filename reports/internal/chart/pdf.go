package chart

import (
	"io"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// PDF writes the chart with its font embedded.
func (c *Chart) PDF(w io.Writer) error {
	surface := vgpdf.New(c.size())
	surface.EmbedFonts(true)
	c.draw(lettered{surface})
	_, err := surface.WriteTo(w)
	return err
}

// lettered draws text that is not ASCII as shapes, since the PDF library garbles it. The font
// has Latin, Greek, Cyrillic and Hebrew letters; any other shows as a box.
type lettered struct{ *vgpdf.Canvas }

func (l lettered) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		l.Canvas.FillString(face, at, text)
		return
	}
	const size = 1024 // at which the outlines are loaded
	var buffer sfnt.Buffer
	for _, r := range text {
		// After an error, these leave the box for a missing letter, or nothing.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(size), nil)
		var path vg.Path
		for _, s := range segments {
			var p [3]vg.Point
			for i, arg := range s.Args {
				p[i] = at.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(face.Font.Size / size / 64))
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(p[0], p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
		}
		if path != nil {
			l.Fill(path)
		}
		at.X += face.Width(string(r))
	}
}

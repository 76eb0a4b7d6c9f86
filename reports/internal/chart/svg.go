package chart

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

var preamble = regexp.MustCompile(`(?s)^.*?<svg`)

const typeface = "font-family:Liberation Sans"

// SVG writes the chart as an svg element, which can stand alone or in a page.
func (c *Chart) SVG(w io.Writer) error {
	surface := &measured{Canvas: vgsvg.New(c.size())}
	c.draw(surface)
	var out bytes.Buffer
	if _, err := surface.WriteTo(&out); err != nil {
		return err
	}
	// Arial and Helvetica have the same widths, and most readers have one.
	svg := bytes.ReplaceAll(preamble.ReplaceAll(out.Bytes(), []byte("<svg")), []byte(typeface), []byte(typeface+",Arial,Helvetica,sans-serif"))
	_, err := w.Write(bytes.Map(allowedInXML, surface.holdWidths(svg)))
	return err
}

// measured is a canvas that remembers how wide each of its texts is in the font of the layout.
type measured struct {
	*vgsvg.Canvas
	widths []vg.Length // in the order of drawing; 0 if the font lacks a letter, so that the width is not known
}

func (m *measured) FillString(face font.Face, at vg.Point, text string) {
	isMissing := func(letter rune) bool {
		glyph, err := face.Face.GlyphIndex(nil, letter)
		return err != nil || glyph == 0
	}
	var width vg.Length
	if !strings.ContainsFunc(text, isMissing) {
		width = face.Width(text)
	}
	m.widths = append(m.widths, width)
	m.Canvas.FillString(face, at, text)
}

// holdWidths gives each text element its measured width. A reader who has only a
// wider font would otherwise see labels overlap, or run off the edge of the chart.
func (m *measured) holdWidths(svg []byte) []byte {
	const opening = "<text "
	parts := bytes.Split(svg, []byte(opening))
	var out bytes.Buffer
	out.Write(parts[0])
	for i, rest := range parts[1:] {
		out.WriteString(opening)
		if width := m.widths[i]; width > 0 {
			fmt.Fprintf(&out, `textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, width.Points())
		}
		out.Write(rest)
	}
	return out.Bytes()
}

// allowedInXML replaces a character that no escape makes legal there. The drawing library lets those through.
func allowedInXML(r rune) rune {
	if r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xfffe || r == 0xffff {
		return unicode.ReplacementChar
	}
	return r
}

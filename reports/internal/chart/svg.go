package chart

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg/vgsvg"
)

var preamble = regexp.MustCompile(`(?s)^.*?<svg`)

const typeface = "font-family:Liberation Sans"

// SVG writes the chart as an svg element, which can stand alone or in a page.
func (c *Chart) SVG(w io.Writer) error {
	surface := vgsvg.New(c.size())
	c.draw(surface)
	var out bytes.Buffer
	if _, err := surface.WriteTo(&out); err != nil {
		return err
	}
	// Arial and Helvetica have the same widths, and most readers have one.
	svg := bytes.ReplaceAll(preamble.ReplaceAll(out.Bytes(), []byte("<svg")), []byte(typeface), []byte(typeface+",Arial,Helvetica,sans-serif"))
	_, err := w.Write(bytes.Map(allowedInXML, svg))
	return err
}

// allowedInXML replaces a character that no escape makes legal there. The drawing library lets those through.
func allowedInXML(r rune) rune {
	if r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xfffe || r == 0xffff {
		return unicode.ReplacementChar
	}
	return r
}

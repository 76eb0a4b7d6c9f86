package table

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
)

// Limits on XML, well above real use. A small file can unpack to far more tags than
// memory holds. Real ones have about one tag or text for each packed byte.
const (
	maxXMLDepth = 64
	maxXMLToken = 4 << 20 // bytes in one tag or text
	freeTags    = 1_000_000
	tagsPerByte = 3
	// A longer tag or text counts as several.
	bytesPerTag      = 32
	attributesPerTag = 2
)

// limitError says which limit a file passes.
type limitError string

func (e limitError) Error() string { return string(e) + ", which is the limit" }

// XML reads a document within those limits.
type XML struct {
	raw   *xml.Decoder
	input *bufio.Reader
	meter *meter
	depth int
	left  int // bytes that the current token may still take
}

// newXML reads text that is UTF-8 already, whatever it declares.
func newXML(r io.Reader, m *meter) *XML {
	x := &XML{input: bufio.NewReader(r), meter: m}
	x.raw = xml.NewDecoder(tokenBytes{x})
	x.raw.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return x
}

// Line returns the line that has been reached.
func (x *XML) Line() int {
	line, _ := x.raw.InputPos()
	return line
}

// Token implements [xml.TokenReader].
func (x *XML) Token() (xml.Token, error) {
	x.left = maxXMLToken
	token, err := x.raw.Token()
	switch t := token.(type) {
	case xml.StartElement:
		x.meter.tags += int64(len(t.Attr) / attributesPerTag)
		x.depth++
	case xml.EndElement:
		x.depth--
		return token, err
	}
	x.meter.tags += 1 + int64(maxXMLToken-x.left)/bytesPerTag
	switch {
	case x.depth > maxXMLDepth:
		return nil, limitError(fmt.Sprintf("its XML is nested more than %d deep", maxXMLDepth))
	case x.meter.tags > freeTags+tagsPerByte*x.meter.packed.Load():
		return nil, limitError(fmt.Sprintf("unpacks to more than a million XML tags and %d more for each of its bytes", tagsPerByte))
	}
	return token, err
}

// tokenBytes is the input of a document, which fails if one token takes too much of it.
type tokenBytes struct{ *XML }

func (b tokenBytes) ReadByte() (byte, error) {
	b.left--
	if b.left < 0 {
		return 0, limitError(fmt.Sprintf("an XML tag or text is longer than %d MiB", maxXMLToken>>20))
	}
	return b.input.ReadByte()
}

// Read is never called, since package xml prefers ReadByte.
func (b tokenBytes) Read(p []byte) (int, error) { return b.input.Read(p) }

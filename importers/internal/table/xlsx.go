package table

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Day 0 of a workbook's dates, in milliseconds since 1970.
const (
	Serial1900 = -25569 * dayMillis
	serial1904 = -24107 * dayMillis
)

// book is the parts of an xlsx file that its sheets refer to.
//
// The spreadsheet libraries give a cell's type and format only with the whole
// sheet in memory. Without them, 1.234 could be a thousand, and 0.5 is no noon.
type book struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`

	links   []link
	strings []string
}

func cellText(written string) string { return trim(strings.ReplaceAll(written, "_x000D_", "")) }

func readBook(p *parts, main string) (*book, error) {
	b := &book{}
	var err error
	if b.links, err = p.linksOf(main); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.decode(main, b), p.decode(targetOf(b.links, "styles", "xl/styles.xml"), b)); err != nil {
		return nil, err
	}
	return b, p.read(targetOf(b.links, "sharedStrings", "xl/sharedStrings.xml"), b.readStrings)
}

// readStrings reads the texts that cells refer to by their number. Each may be in several runs, and may have a phonetic guide, which is no part of it.
func (b *book) readStrings(part *XML) error {
	const most = 20_000_000
	var text []byte
	var inText, inPhonetics bool
	for len(b.strings) <= most {
		token, err := part.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			inText = t.Name.Local == "t"
			inPhonetics = inPhonetics || t.Name.Local == "rPh"
		case xml.CharData:
			if inText && !inPhonetics {
				text = append(text, t...)
			}
		case xml.EndElement:
			inText = false
			inPhonetics = inPhonetics && t.Name.Local != "rPh"
			if t.Name.Local == "si" {
				b.strings = append(b.strings, cellText(string(text)))
				text = text[:0]
			}
		}
	}
	return limitError("has more than 20 million texts")
}

// part returns the one that a sheet's link leads to.
func (b *book) part(id string) string {
	if at := slices.IndexFunc(b.links, func(l link) bool { return l.ID == id }); at >= 0 {
		return b.links[at].Target
	}
	return ""
}

func (b *book) serial() int64 {
	if b.Properties.Date1904 {
		return serial1904
	}
	return Serial1900
}

// builtInFormats has the formats for dates and times that no file spells out.
var builtInFormats = map[int]string{
	14: "d", 15: "d", 16: "d", 17: "y", 18: "h", 19: "h", 20: "h", 21: "h", 22: "d h", 45: "s", 46: "h", 47: "s.0",
	27: "d", 28: "d", 29: "d", 30: "d", 31: "d", 32: "h", 33: "h", 36: "d", 57: "d", 58: "d",
}

// elapsedMinutes ends the formats [m] and [mm]. Without brackets, m may be a month.
const elapsedMinutes = "m]"

// literals matches what a format shows as it is, and its colour and language.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms][^\]]*\]|\[magenta\]|general`)

// timeFormats returns, for each style, the letters of its format if that shows a date or a time.
func (b *book) timeFormats() []string {
	codes := maps.Clone(builtInFormats)
	for _, f := range b.Formats {
		codes[f.ID] = literals.ReplaceAllString(strings.ToLower(f.Code), "")
	}
	formats := make([]string, len(b.Styles))
	for i, style := range b.Styles {
		if code := codes[style.Format]; strings.ContainsAny(code, "ydhs") || strings.Contains(code, elapsedMinutes) {
			formats[i] = code
		}
	}
	return formats
}

// workbook reads one sheet of an xlsx file: the first of those with the most
// rows, counting to a thousand. A hidden one is taken only if no other has rows.
func (u *unpacker) workbook(in stream, p *parts, main string) error {
	const counted, mostSheets = 1000, 1000
	b, err := readBook(p, main)
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, damaged(err))
	}
	if len(b.Sheets) > mostSheets {
		return fmt.Errorf("%s: %w", in.name, limitError(fmt.Sprintf("has more than %d sheets", mostSheets)))
	}
	var best *Table
	var bestName string
	var filled []string
	most, formats := 0, b.timeFormats()
	for _, s := range b.Sheets {
		file, err := p.open(b.part(s.Link))
		if err != nil {
			return fmt.Errorf("%s: sheet %q: %w", in.name, s.Name, damaged(errors.New("its part is missing")))
		}
		defer file.Close()
		t := &Table{Name: in.name, Serial: b.serial(), source: &sheet{name: in.name, book: b, formats: formats, xml: newXML(decode(file), p.meter)}}
		rows, err := t.Peek(counted)
		if err != nil {
			return err
		}
		if len(rows) == 0 {
			continue
		}
		filled = append(filled, s.Name)
		score := len(rows)
		if s.State == "" || s.State == "visible" {
			score += counted * min(1, len(rows)-1)
		}
		if score > most {
			best, bestName, most = t, s.Name, score
		}
	}
	if best == nil {
		return needTable(in.name, 0)
	}
	for _, name := range slices.DeleteFunc(filled, func(name string) bool { return name == bestName }) {
		u.ignore(fmt.Sprintf("sheet %q of %s", name, in.name))
	}
	return u.visitBinary(in, best)
}

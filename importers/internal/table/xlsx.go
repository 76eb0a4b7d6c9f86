package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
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
	Links []struct {
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
	Strings []richText `xml:"si"`
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) cell() Cell {
	return Cell{Text: trim(strings.ReplaceAll(t.Plain+strings.Join(t.Runs, ""), "_x000D_", ""))}
}

func readBook(files fs.FS) (*book, error) {
	b := &book{}
	for _, part := range []string{"workbook.xml", "_rels/workbook.xml.rels", "sharedStrings.xml", "styles.xml"} {
		file, err := files.Open("xl/" + part)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		if err := errors.Join(xml.NewDecoder(file).Decode(b), file.Close()); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// part returns the file that a sheet's link leads to.
func (b *book) part(link string) string {
	for _, l := range b.Links {
		if absolute, ok := strings.CutPrefix(l.Target, "/"); ok && l.ID == link {
			return absolute
		} else if l.ID == link {
			return path.Join("xl", l.Target)
		}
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
		if code := codes[style.Format]; strings.ContainsAny(code, "ydhs") {
			formats[i] = code
		}
	}
	return formats
}

// workbook reads one sheet of an xlsx file: the first of those with the most
// rows, counting to a thousand. A hidden one is taken only if no other has rows.
func (u *unpacker) workbook(in stream, files fs.FS) error {
	const counted = 1000
	b, err := readBook(files)
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, damaged(err))
	}
	var best *Table
	var bestName string
	var filled []string
	most, formats := 0, b.timeFormats()
	for _, s := range b.Sheets {
		file, err := files.Open(b.part(s.Link))
		if err != nil {
			return fmt.Errorf("%s: sheet %q: %w", in.name, s.Name, damaged(errors.New("its part is missing")))
		}
		defer file.Close()
		t := &Table{Name: in.name, Serial: b.serial(), source: &sheet{name: in.name, book: b, formats: formats, xml: xml.NewDecoder(file)}}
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

package doc

import (
	_ "embed" // for the page
	"html/template"
	"io"
	"strings"
)

//go:embed page.html
var pageSource string

// pageBlock has one of its fields set.
type pageBlock struct {
	Lead                     *Lead
	Heading, Paragraph, Code string
	Table                    *Table
	Charts                   []pageChart
	Tiles                    Tiles
	Folded                   []pageBlock // with its summary in Summary
	Summary                  string
	Open                     bool
}

type pageChart struct {
	Title, Caption string
	SVG            template.HTML
}

// HTML renders a document as one page that needs no other file and runs no script.
func (d Document) HTML(w io.Writer, title string) error {
	blocks, err := d.pageBlocks()
	if err != nil {
		return err
	}
	page, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{"Title": Printable(title), "Blocks": blocks})
}

// cellText lets a narrow screen break a figure before its interval, and nowhere else.
func cellText(s string) string { return strings.ReplaceAll(Printable(s), "± ", "±\u00a0") }

func (d Document) pageBlocks() ([]pageBlock, error) {
	blocks := make([]pageBlock, len(d))
	for i, block := range d {
		switch b := block.(type) {
		case Lead:
			blocks[i].Lead = &Lead{Printable(b.Finding), Printable(b.Scene)}
		case Tiles:
			for _, t := range b {
				blocks[i].Tiles = append(blocks[i].Tiles, Tile{Printable(t.Label), Printable(t.Value)})
			}
		case Folded:
			inner, err := b.Content.pageBlocks()
			if err != nil {
				return nil, err
			}
			blocks[i] = pageBlock{Folded: inner, Summary: Printable(b.Summary), Open: b.Open}
		case Heading:
			blocks[i].Heading = Printable(string(b))
		case Paragraph:
			blocks[i].Paragraph = Printable(string(b))
		case Code:
			blocks[i].Code = strings.Join(mapped(b, Printable), "\n")
		case Table:
			blocks[i].Table = &Table{Printable(b.Caption), b.Columns, b.escapedRows(cellText)}
		case Charts:
			for _, f := range b {
				var svg strings.Builder
				if err := f.Drawing.SVG(&svg); err != nil {
					return nil, err
				}
				// The drawing library has escaped the text within.
				blocks[i].Charts = append(blocks[i].Charts, pageChart{Printable(f.Title), Printable(f.Caption), template.HTML(svg.String())})
			}
		}
	}
	return blocks, nil
}

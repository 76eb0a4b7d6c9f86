package doc

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"
)

//go:embed page.html
var pageSource string

// HTML renders a document as one page that needs no other file. It runs no script, unless it has a [Widget].
func (d Document) HTML(w io.Writer, title string) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"text":    func(text any) string { return Printable(fmt.Sprint(text)) },
		"named":   markNames,
		"cell":    cellText,
		"kind":    func(b Block) string { return strings.TrimPrefix(fmt.Sprintf("%T", b), "doc.") },
		"blocks":  func(d Document) Document { return d.withLegends(whole) },
		"has":     slices.Contains[[]int],
		"svg":     inlineSVG,
		"trusted": func(w Widget) template.HTML { return template.HTML(w) },
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	hasScript := slices.ContainsFunc(d, func(b Block) bool {
		_, isWidget := b.(Widget)
		return isWidget
	})
	return page.Execute(w, map[string]any{"Title": title, "Blocks": d, "HasScript": hasScript})
}

// cellText lets a narrow screen break a figure before its interval, and nowhere else.
func cellText(s string) string { return strings.ReplaceAll(Printable(s), "± ", "±\u00a0") }

// bareWord matches a word without the brackets around it, or the punctuation after it.
var bareWord = regexp.MustCompile(`[^ (]*[^ (),.;:]`)

// markNames escapes the text of an answer, and marks its names.
func markNames(a Answer) template.HTML {
	var html strings.Builder
	text, done := Printable(a.Text), 0
	for _, span := range bareWord.FindAllStringIndex(text, -1) {
		if word := text[span[0]:span[1]]; slices.Contains(a.Names, word) {
			html.WriteString(template.HTMLEscapeString(text[done:span[0]]) + "<b>" + template.HTMLEscapeString(word) + "</b>")
			done = span[1]
		}
	}
	return template.HTML(html.String() + template.HTMLEscapeString(text[done:]))
}

func inlineSVG(c Chart) (template.HTML, error) {
	var svg strings.Builder
	err := c.Drawing.SVG(&svg)
	return template.HTML(svg.String()), err // the drawing library has escaped the text within
}

package table

import (
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
)

// parts is an Office file: a zip archive whose members find each other by links. Their
// names are free, and the same in any letter case.
type parts struct {
	members map[string]*zip.File
	meter   *meter
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func newParts(archive *zip.Reader, m *meter) *parts {
	p := &parts{members: map[string]*zip.File{}, meter: m}
	for _, member := range archive.File {
		p.members[partName(member.Name)] = member
	}
	return p
}

// workbook returns the name of the main part, or "" if the archive is no xlsx file.
func (p *parts) workbook() string {
	links, _ := p.linksOf("") // without them, the usual name will do
	if main := targetOf(links, "officeDocument", "xl/workbook.xml"); p.members[partName(main)] != nil {
		return main
	}
	return ""
}

func (p *parts) open(name string) (io.ReadCloser, error) {
	if member := p.members[partName(name)]; member != nil {
		return member.Open()
	}
	return nil, fs.ErrNotExist
}

// read passes a part to parse, if there is such a part.
func (p *parts) read(name string, parse func(*XML) error) error {
	file, err := p.open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	defer file.Close()
	return parse(newXML(decode(file), p.meter))
}

func (p *parts) decode(name string, into any) error {
	return p.read(name, func(part *XML) error { return xml.NewTokenDecoder(part).Decode(into) })
}

// link is what the standard calls a relationship.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// linksOf returns the links of a part, or for "" those of the file. Their targets are whole names.
func (p *parts) linksOf(name string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	folder, base := path.Split(name)
	err := p.decode(folder+"_rels/"+base+".rels", &list)
	for i, l := range list.Links {
		if !strings.HasPrefix(l.Target, "/") {
			list.Links[i].Target = path.Join(folder, l.Target)
		}
	}
	return list.Links, err
}

// targetOf returns the part that the first link of a kind leads to, or else the usual one.
func targetOf(links []link, kind, usual string) string {
	if at := slices.IndexFunc(links, func(l link) bool { return path.Base(l.Type) == kind }); at >= 0 {
		return links[at].Target
	}
	return usual
}

package table

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
)

// Extensions has those of the files that can be read.
var Extensions = strings.Fields(".csv .tsv .tab .dat .parquet .pq .xlsx .gz .gzip .zst .zstd .bz2 .zip .tar .tgz .geojson .txt")

// worth ranks a member of an archive by how likely it is to hold a table. Here
// the name must decide: a read-me is text like any log.
type worth int

const (
	litter   worth = iota // left by the system that made the archive
	document              // for people
	possible
	likely
)

func worthOf(name string) worth {
	base := strings.ToLower(path.Base(name))
	switch ext := path.Ext(base); {
	case strings.HasSuffix(name, "/") || strings.HasPrefix(base, ".") || strings.Contains(name, "__MACOSX") || base == "thumbs.db":
		return litter
	case strings.HasPrefix(base, "readme") || strings.HasPrefix(base, "licen") || slices.Contains([]string{".md", ".pdf", ".html", ".docx", ".png", ".xml"}, ext):
		return document
	case ext != ".txt" && slices.Contains(Extensions, ext):
		return likely
	}
	return possible
}

// zipMembers reads the members that are most likely tables, in order of name.
func (u *unpacker) zipMembers(in stream, archive *zip.Reader) error {
	best := possible
	for _, member := range archive.File {
		best = max(best, worthOf(member.Name))
	}
	tables := 0
	for _, member := range slices.SortedStableFunc(slices.Values(archive.File), func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
		name := in.name + "/" + member.Name
		if w := worthOf(member.Name); w < best {
			if w != litter {
				u.ignore(name)
			}
			continue
		}
		if member.Flags&1 != 0 {
			return fmt.Errorf("%s: is encrypted; unpack it first", name)
		}
		r, err := member.Open()
		if err != nil {
			return fmt.Errorf("%s: %w", name, damaged(err))
		}
		err = u.inside(in, name, r)
		if r.Close(); err != nil {
			return err
		}
		tables++
	}
	return needTable(in.name, tables)
}

// tar reads the members that may be tables, in the archive's order.
func (u *unpacker) tar(in stream) error {
	archive := tar.NewReader(in)
	for tables := 0; ; {
		member, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return needTable(in.name, tables)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, damaged(err))
		}
		switch name, w := in.name+"/"+member.Name, worthOf(member.Name); {
		case member.Typeflag != tar.TypeReg || w == litter:
		case w == document:
			u.ignore(name)
		default:
			if err := u.inside(in, name, archive); err != nil {
				return err
			}
			tables++
		}
	}
}

func needTable(archive string, tables int) error {
	if tables == 0 {
		return fmt.Errorf("%s: the archive holds no table", archive)
	}
	return nil
}

package table

import (
	"archive/tar"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
)

// Extensions has those of the files that can be read.
var Extensions = strings.Fields(".csv .tsv .tab .dat .parquet .pq .xlsx .gz .gzip .zst .zstd .bz2 .zip .tar .tgz .geojson .json .jsonl .ndjson .txt")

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
	// Spark and its kin put an underscore before all that is not data.
	hidden := func(part string) bool {
		return part != "." && part != ".." && strings.IndexAny(part, "._") == 0 && !strings.Contains(part, "=")
	}
	switch ext := path.Ext(base); {
	case strings.HasPrefix(base, "_") && slices.Contains(Extensions, ext) && !hidden(path.Dir(name)):
		return document
	case strings.HasSuffix(name, "/") || slices.ContainsFunc(strings.Split(name, "/"), hidden) || base == "thumbs.db" || base == "desktop.ini":
		return litter
	case strings.HasPrefix(base, "readme") || strings.HasPrefix(base, "licen") || slices.Contains([]string{".md", ".pdf", ".html", ".docx", ".png", ".xml"}, ext):
		return document
	case ext != ".txt" && ext != ".json" && slices.Contains(Extensions, ext):
		return likely
	}
	return possible
}

// IsLitter reports whether a file is a marker or a checksum that a system left
// beside the data, as a shell's wildcard may pick up.
func IsLitter(file string) bool {
	base := filepath.Base(file)
	return worthOf(base) == litter && !slices.Contains(Extensions, filepath.Ext(base))
}

// eachMember reads the members of an archive or folder that are most likely
// tables, in order of name.
func (u *unpacker) eachMember(container string, files fs.FS, names []string, read func(name string) error) error {
	if u.Archive != nil {
		if handled, err := u.Archive(container, files); handled || err != nil {
			return err
		}
	}
	slices.Sort(names)
	best := possible
	for _, name := range names {
		best = max(best, worthOf(name))
		if strings.Contains("/"+name, "/_delta_log/") {
			return fmt.Errorf("%s: is a Delta table, whose folder keeps deleted rows too; save it as plain Parquet or CSV", container)
		}
	}
	tables := 0
	for _, name := range names {
		switch w := worthOf(name); {
		case w == best:
			if err := read(name); err != nil {
				return err
			}
			tables++
		case w != litter:
			u.ignore(container + "/" + name)
		}
	}
	return needTable(container, tables)
}

func (u *unpacker) folder(dir string) error {
	dir = filepath.ToSlash(filepath.Clean(dir))
	files := os.DirFS(dir)
	var names []string
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return cmp.Or(err, u.ctx.Err())
	})
	if err != nil {
		return fmt.Errorf("%s: %w", dir, err)
	}
	return u.eachMember(dir, files, names, func(name string) error { return u.file(dir+"/"+name, true) })
}

const zipMethodBzip2 = 12

func (u *unpacker) zip(in stream) error {
	archive, err := zip.NewReader(in.whole, in.whole.Size())
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, damaged(err))
	}
	archive.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor())
	archive.RegisterDecompressor(zipMethodBzip2, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	var declared uint64
	for _, member := range archive.File {
		declared += min(member.UncompressedSize64, maxUnpacked+1)
		if message, ok := foreignZips[member.Name]; ok {
			return fmt.Errorf("%s: %s", in.name, message)
		}
	}
	if err := checkUnpacked(int64(declared), in.whole.Size()); err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	office := newParts(archive, &u.meter)
	if main := office.workbook(); main != "" {
		return u.workbook(in, office, main)
	}
	members := map[string]*zip.File{}
	for _, member := range archive.File {
		members[member.Name] = member
	}
	return u.eachMember(in.name, archive, slices.Collect(maps.Keys(members)), func(name string) error { return u.zipMember(in, members[name]) })
}

func (u *unpacker) zipMember(in stream, member *zip.File) error {
	const encrypted = 1
	name := in.name + "/" + member.Name
	if member.Flags&encrypted != 0 {
		return fmt.Errorf("%s: is encrypted; unpack it first", name)
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		method := cmp.Or(zipMethods[member.Method], fmt.Sprint("method ", member.Method))
		return fmt.Errorf("%s: is packed with %s, which is not read; unpack the archive first", name, method)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, damaged(err))
	}
	defer r.Close()
	return u.inside(in, name, r)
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
		return fmt.Errorf("%s: holds no table", archive)
	}
	return nil
}

package table

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/zstd"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// maxNesting is how many containers may lie one inside another.
const maxNesting = 4

// Opener finds the tables in files. It tells containers by their content, never
// by their name. Every field may be left unset.
type Opener struct {
	Stdin io.Reader
	// Content is sent the bytes of each table, unpacked.
	Content io.Writer
	// Progress is told of each number of bytes read from a file in sequence.
	Progress func(bytes int)
	// Ignored is told of each member of a folder, archive or workbook that is passed over.
	Ignored func(name string)
	// Rank chooses among the arrays of a JSON document.
	Rank Ranking

	// Archive may handle a zip archive or a folder, and reports whether it did.
	Archive func(name string, archive fs.FS) (bool, error)
	// GraphML may read a file of that format, which holds no table.
	GraphML func(name string, text *XML) error
}

// openFile opens a file, with errors in the user's terms.
func openFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, cause.Err)
	}
	return file, err
}

// Each calls visit for each table in the file or folder at path.
func (o Opener) Each(ctx context.Context, path string, visit func(*Table) error) error {
	u := &unpacker{Opener: o, ctx: ctx, visit: visit}
	if path == Stdin && o.Stdin != nil {
		return u.begin(stream{name: "stdin", Reader: o.Stdin})
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return u.folder(path)
	}
	return u.file(path, false)
}

func (u *unpacker) file(path string, member bool) error {
	file, err := openFile(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := stream{name: path, Reader: file, member: member}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		in.whole = io.NewSectionReader(file, 0, info.Size())
	}
	return u.begin(in)
}

func (u *unpacker) begin(in stream) error {
	u.packed.Store(0)
	u.unpacked.Store(0)
	u.tags = 0
	ahead := readAhead(u.ctx, &counter{in.Reader, &u.packed, u.Progress})
	defer ahead.abandon()
	in.Reader = ahead
	return u.unpack(in)
}

// stream is a file, or something that came out of one.
type stream struct {
	io.Reader
	name   string
	whole  *io.SectionReader // if it can be read at random
	depth  int
	member bool // of an archive or a folder
}

type unpacker struct {
	Opener
	meter
	ctx   context.Context
	visit func(*Table) error
}

func (u *unpacker) unpack(in stream) error {
	buffered := bufio.NewReader(in.Reader)
	in.Reader = buffered
	head, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	switch at := func(offset int, magic string) bool {
		return len(head) > offset && bytes.HasPrefix(head[offset:], []byte(magic))
	}; {
	case in.depth > maxNesting:
		return fmt.Errorf("%s: packed more than %d times over, which is the limit", in.name, maxNesting)
	case at(0, "\x1f\x8b"):
		return u.inside(in, in.name, &gzipMembers{input: buffered})
	case at(0, "\x28\xb5\x2f\xfd"), at(1, "\x2a\x4d\x18"):
		r, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<30))
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, damaged(err))
		}
		defer r.Close()
		return u.inside(in, in.name, r)
	case at(0, "BZh") && (at(4, "1AY&SY") || at(4, "\x17\x72\x45\x38")):
		return u.inside(in, in.name, bzip2.NewReader(in))
	case at(257, "ustar\x00"), at(257, "ustar  \x00"):
		return u.tar(in)
	case at(0, "PK\x03\x04"), at(0, "PK\x05\x06"):
		return u.atRandom(in, u.zip)
	case at(0, "PAR1"):
		return u.atRandom(in, u.parquet)
	case foreign(head) != "":
		return fmt.Errorf("%s: %s", in.name, foreign(head))
	}
	return u.text(in)
}

// inside unpacks what came out of a container, a step ahead on another core.
func (u *unpacker) inside(outer stream, name string, r io.Reader) error {
	ahead := readAhead(u.ctx, &metered{r, &u.meter})
	defer ahead.close()
	return u.unpack(stream{Reader: ahead, name: name, depth: outer.depth + 1, member: outer.member || name != outer.name})
}

func (u *unpacker) text(in stream) error {
	if u.Content != nil {
		ahead := readAhead(u.ctx, io.TeeReader(in.Reader, u.Content))
		defer ahead.abandon()
		in.Reader = ahead
	}
	decoded := bufio.NewReader(decode(in))
	head, _ := decoded.Peek(1024) // an error comes back with the next read
	if u.GraphML != nil && xmlText.Match(head) && bytes.Contains(head, []byte("<graphml")) {
		return u.GraphML(in.name, newXML(decoded, &u.meter))
	}
	if message := foreignText(head); message != "" {
		return fmt.Errorf("%s: %s", in.name, message)
	}
	var t *Table
	var err error
	if jsonText.Match(head) {
		t, err = fromJSON(in.name, decoded, u.Rank, u.ignore)
	} else {
		t, err = fromText(in.name, decoded)
	}
	if err != nil {
		return err
	}
	return u.deliver(in, t)
}

func (u *unpacker) deliver(in stream, t *Table) error {
	t.Member = in.member
	t.addPartitions()
	return u.visit(t)
}

// atRandom lets read jump about in a stream, by way of a temporary file if need be.
func (u *unpacker) atRandom(in stream, read func(stream) error) error {
	if in.whole != nil {
		u.packed.Store(in.whole.Size())
		return read(in)
	}
	file, err := os.CreateTemp("", "replay")
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	if os.Remove(file.Name()) != nil { // where it works, not even a kill leaves the file behind
		defer os.Remove(file.Name())
	}
	defer file.Close()
	size, err := io.Copy(file, in.Reader)
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	in.whole = io.NewSectionReader(file, 0, size)
	return read(in)
}

// visitBinary visits a table whose content is the file itself.
func (u *unpacker) visitBinary(in stream, t *Table) error {
	if u.Content != nil {
		if _, err := io.Copy(u.Content, io.NewSectionReader(in.whole, 0, in.whole.Size())); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
	}
	return u.deliver(in, t)
}

func (u *unpacker) ignore(name string) {
	if u.Ignored != nil {
		u.Ignored(name)
	}
}

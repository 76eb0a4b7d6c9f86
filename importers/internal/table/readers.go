package table

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Limits on what a file may unpack to. Ride logs pack about tenfold.
const (
	maxUnpacked  = 64 << 30
	maxRatio     = 500
	ratioGraceAt = 256 << 20 // below this, any ratio is harmless
)

var (
	errDamaged     = errors.New("the file is cut short or damaged")
	errZstdSetting = errors.New("is packed with a zstd dictionary or a window of over 1 GiB")
	errUnpacked    = errors.New("unpacks to more than the limit of 64 GiB, or to more than 256 MiB at over 500 times its size")
)

func checkUnpacked(unpacked, packed int64) error {
	if unpacked > maxUnpacked || unpacked > ratioGraceAt && unpacked/maxRatio > packed {
		return errUnpacked
	}
	return nil
}

// damaged explains an error from a decoder.
func damaged(err error) error {
	switch {
	case errors.Is(err, errDamaged), errors.Is(err, errZstdSetting), errors.Is(err, errUnpacked), errors.As(err, new(limitError)), errors.Is(err, context.Canceled), errors.As(err, new(*fs.PathError)):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded), errors.Is(err, zstd.ErrUnknownDictionary):
		return fmt.Errorf("%w; unpack it first", errZstdSetting)
	}
	return fmt.Errorf("%w; download it again (%s)", errDamaged, err.Error()) // never an io.EOF, which would pass for the end
}

// gzipMembers reads the parts of a gzip file in turn. Unlike the library, and like
// gzip itself, it allows the zeros with which tapes and some servers pad a file.
type gzipMembers struct {
	input  *bufio.Reader
	reader gzip.Reader
	within bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for !g.within {
		first, err := g.input.ReadByte()
		if err != nil {
			return 0, err
		}
		if first != 0 {
			if err := cmp.Or(g.input.UnreadByte(), g.reader.Reset(g.input)); err != nil {
				return 0, damaged(err)
			}
			g.reader.Multistream(false)
			g.within = true
		}
	}
	n, err := g.reader.Read(p)
	if errors.Is(err, io.EOF) {
		g.within = false
		return n, nil
	}
	return n, err
}

// meter compares the bytes read from a file with those unpacked from it.
type meter struct {
	packed, unpacked atomic.Int64
	tags             int64 // of XML, with its texts
}

type counter struct {
	r        io.Reader
	total    *atomic.Int64
	progress func(int)
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if c.total.Add(int64(n)); c.progress != nil {
		c.progress(n)
	}
	return n, err
}

// metered reads from a decoder.
type metered struct {
	r io.Reader
	*meter
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		return n, damaged(err)
	}
	if err := checkUnpacked(m.unpacked.Add(int64(n)), m.packed.Load()); err != nil {
		return n, err
	}
	return n, err
}

// prefetcher reads on another goroutine. That overlaps reading, unpacking and
// hashing with parsing, and lets an interrupt end a read that blocks.
type prefetcher struct {
	ctx, parent context.Context
	abandon     context.CancelFunc // stops it, without waiting
	full        chan block
	empty       chan []byte
	stopped     chan struct{}
	current     block
	offset      int
}

type block struct {
	data []byte
	err  error
}

func readAhead(parent context.Context, r io.Reader) *prefetcher {
	const buffers, size = 24, 256 << 10
	p := &prefetcher{parent: parent, full: make(chan block, buffers), empty: make(chan []byte, buffers), stopped: make(chan struct{})}
	p.ctx, p.abandon = context.WithCancel(parent)
	go func() {
		defer close(p.stopped)
		for made := 0; p.ctx.Err() == nil; {
			var b block
			if len(p.empty) == 0 && made < buffers {
				b.data, made = make([]byte, size), made+1
			} else {
				select {
				case b.data = <-p.empty:
				case <-p.ctx.Done():
					return
				}
			}
			b.fill(r)
			if p.full <- b; b.err != nil {
				return
			}
		}
	}()
	return p
}

func (b *block) fill(r io.Reader) {
	defer func() {
		if cause := recover(); cause != nil {
			b.err = damaged(fmt.Errorf("%v", cause))
		}
	}()
	for b.data = b.data[:0]; len(b.data) < cap(b.data) && b.err == nil; {
		var n int
		n, b.err = r.Read(b.data[len(b.data):cap(b.data)])
		b.data = b.data[:len(b.data)+n]
	}
}

func (p *prefetcher) Read(out []byte) (int, error) {
	for p.offset == len(p.current.data) {
		if p.current.err != nil {
			return 0, p.current.err
		}
		if p.current.data != nil {
			p.empty <- p.current.data
		}
		select {
		case p.current = <-p.full:
		case <-p.ctx.Done():
			p.current = block{err: p.ctx.Err()}
		}
		p.offset = 0
	}
	n := copy(out, p.current.data[p.offset:])
	p.offset += n
	return n, nil
}

// close stops the prefetcher, and waits until it has let go of its reader.
func (p *prefetcher) close() {
	p.abandon()
	select {
	case <-p.stopped:
	case <-p.parent.Done():
	}
}

package columnar

import (
	"fmt"
	"io"
	"os"
	"sync"
)

const stdinPath, stdinName = "-", "stdin"

// ReadOptions overrides what Open would detect.
type ReadOptions struct {
	Format    Format
	Delimiter string    // one character, or "tab"; it beats the format's own
	Stdin     io.Reader // nil for os.Stdin
	Decimal   string    // the decimal mark of text: ".", ",", "point" or "comma"
	Encoding  string    // of text, such as "utf-16" or "windows-1252"

	// Header, if not nil, reports whether names include a column that the caller
	// is looking for. It helps to find the header under title lines.
	Header func(names []string) bool
	// Progress, if not nil, is told how many bytes of input have been consumed,
	// and of how many, or 0 if that is unknown.
	Progress func(done, total int64)
}

// Check reports a fault in the options themselves, without opening anything.
func (o ReadOptions) Check() error {
	if _, err := ParseFormat(string(o.Format)); err != nil {
		return err
	}
	_, err := o.text()
	return err
}

// A reader is one input in any format.
type reader interface {
	Names() []string
	// Reorder makes column i of later batches the input's column order[i].
	Reorder(order []int)
	Next() (Chunk, error)
}

// source reads its inputs in turn, with one open at a time.
type source struct {
	stdin     io.Reader
	options   ReadOptions
	first     reader // gives the table its columns, and the output its dialect
	firstName string
	current   reader
	pending   []string

	mu     sync.Mutex // lets Close run while Next waits for input
	file   *os.File   // nil for standard input
	closed bool
}

// Open reads the files at paths as one table, in the first one's column order.
// All must have the same column names. No paths, or "-", is standard input.
func Open(paths []string, o ReadOptions) (Source, error) {
	err := o.Check()
	if err != nil {
		return nil, err
	}
	s := &source{stdin: o.Stdin, options: o, pending: paths}
	if s.stdin == nil {
		s.stdin = os.Stdin
	}
	if len(paths) == 0 {
		s.pending = []string{stdinPath}
	}
	if err := checkPaths(paths); err != nil {
		return nil, err
	}
	if s.firstName, err = s.openNext(); err != nil {
		s.Close()
		return nil, err
	}
	s.first = s.current
	return s, nil
}

// checkPaths finds a mistyped path before any rows are written.
func checkPaths(paths []string) error {
	for _, path := range paths {
		if path == stdinPath {
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return pathError("cannot read", path, err)
		}
		if info.IsDir() {
			return fmt.Errorf("%s is a folder: name the files in it", path)
		}
	}
	return nil
}

// openNext moves on to the first pending input and returns its name for messages.
func (s *source) openNext() (name string, err error) {
	path := s.pending[0]
	s.pending = s.pending[1:]
	name, in := stdinName, s.stdin
	if path != stdinPath {
		if in, err = s.openFile(path); err != nil {
			return "", pathError("cannot read", path, err)
		}
		name = path
	}
	r, err := openText(in, name, path, s.options)
	if err != nil {
		return "", err
	}
	s.current = r
	return name, nil
}

func (s *source) Names() []string { return s.first.Names() }

func (s *source) Next() (Chunk, error) {
	for {
		chunk, err := s.current.Next()
		if err != io.EOF || len(s.pending) == 0 {
			return chunk, err
		}
		name, err := s.openNext()
		if err != nil {
			return nil, err
		}
		order, err := matchColumns(s.Names(), s.current.Names(), s.firstName)
		if err != nil {
			return nil, fmt.Errorf("%s: %w: files read together must have the same columns", name, err)
		}
		s.current.Reorder(order)
	}
}

// openFile opens path in place of the file before it.
func (s *source) openFile(path string) (io.Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		file.Close()
		return nil, os.ErrClosed
	}
	if s.file != nil {
		s.file.Close()
	}
	s.file = file
	return file, nil
}

func (s *source) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	file := s.file
	s.file, s.closed = nil, true
	if file == nil {
		return nil
	}
	return file.Close()
}

// matchColumns finds each of want in have. Repeated names pair off in order.
func matchColumns(want, have []string, wantedBy string) ([]int, error) {
	unmatched := make(map[string][]int, len(have))
	for i, name := range have {
		unmatched[name] = append(unmatched[name], i)
	}
	order := make([]int, len(want))
	for i, name := range want {
		places := unmatched[name]
		if len(places) == 0 {
			return nil, fmt.Errorf("column %q of %s is missing", name, wantedBy)
		}
		order[i], unmatched[name] = places[0], places[1:]
	}
	for _, name := range have {
		if len(unmatched[name]) > 0 {
			return nil, fmt.Errorf("column %q is not in %s", name, wantedBy)
		}
	}
	return order, nil
}

package parquetfile

import (
	"errors"
	"slices"

	"mm1filter/columnar/internal/thrift"
)

// maxNesting keeps a corrupt schema from overflowing the stack.
const maxNesting = 1000

var errSchema = errors.New("its schema is malformed")

// A Column is one of the schema's top-level fields. It is stored as one or more leaves, each with a chunk in every row group.
type Column struct {
	Name      string
	Elements  []thrift.Value // its part of the schema, depth first
	Orders    []thrift.Value // how each leaf's statistics are ordered; nil from writers before 2017
	FirstLeaf int
	Leaves    int
	Loss      Loss // what decoding takes from its type

	tree node
}

// A node is a schema element with those under it.
type node struct {
	thrift.Struct
	children []node
}

// SameType reports whether one schema can describe the chunks of both columns.
func (c *Column) SameType(d *Column) bool {
	return slices.EqualFunc(c.Elements, d.Elements, thrift.Value.Equal) && slices.EqualFunc(c.Orders, d.Orders, thrift.Value.Equal)
}

// splitSchema sets Root and Columns.
func (f *File) splitSchema() error {
	elements := f.Footer.Get(FileSchema).List()
	if len(elements) == 0 {
		return errSchema
	}
	f.Root, elements = elements[0].Struct(), elements[1:]
	for range f.Root.Get(ElementChildren).Int() {
		tree, rest, err := parseNode(elements, 0)
		if err != nil {
			return err
		}
		c := Column{Name: tree.Get(ElementName).Text(), Elements: elements[:len(elements)-len(rest)], FirstLeaf: f.leaves, Leaves: tree.leaves(), tree: tree}
		f.Columns, f.leaves, elements = append(f.Columns, c), f.leaves+c.Leaves, rest
	}
	if orders := f.Footer.Get(FileColumnOrders).List(); len(orders) == f.leaves {
		for i := range f.Columns {
			c := &f.Columns[i]
			c.Orders = orders[c.FirstLeaf:][:c.Leaves]
		}
	}
	return nil
}

func parseNode(elements []thrift.Value, depth int) (n node, rest []thrift.Value, err error) {
	if len(elements) == 0 || depth > maxNesting {
		return n, nil, errSchema
	}
	n.Struct, rest = elements[0].Struct(), elements[1:]
	for range n.Get(ElementChildren).Int() {
		var child node
		if child, rest, err = parseNode(rest, depth+1); err != nil {
			return n, nil, err
		}
		n.children = append(n.children, child)
	}
	return n, rest, nil
}

func (n node) leaves() (count int) {
	for _, child := range n.children {
		count += child.leaves()
	}
	return max(1, count)
}

// edited applies edit to the nodes under n, and then to n.
func (n node) edited(edit func(node) node) node {
	n.children = slices.Clone(n.children)
	for i, child := range n.children {
		n.children[i] = child.edited(edit)
	}
	return edit(n)
}

func (n node) appendElements(elements []thrift.Value) []thrift.Value {
	elements = append(elements, n.Value())
	for _, child := range n.children {
		elements = child.appendElements(elements)
	}
	return elements
}

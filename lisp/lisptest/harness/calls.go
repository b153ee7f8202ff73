package harness

import (
	"slices"

	"github.com/lbm-go/lbm/lisp"
)

const (
	// mostRecorded is about the most bytes in the record of one function's calls.
	mostRecorded = 32 << 20
	// mostCopied is the most items that are copied from one call's arguments, which may be cyclic.
	mostCopied = 1 << 16
	copySize   = 64 // about that of a copied
)

// A record is the calls of one function.
type record struct {
	calls      []copied // each is a list of arguments
	size       int
	overflowed bool // so only the last call is kept
}

// add copies the arguments, since scripts fill one buffer again and again.
func (r *record) add(args []lisp.Value) {
	var c copier
	call := c.copyItems(&container{}, args, 0)
	r.size += c.bytes + (1+c.items)*copySize
	if r.size > mostRecorded {
		r.overflowed, r.calls, r.size = true, nil, mostRecorded
	}
	r.calls = append(r.calls, call)
}

// A copied is a value as it was at some time. It is kept outside the interpreter, and takes none of a device's memory.
type copied struct {
	value     lisp.Value // unless it is a container
	container *container
}

// A container is the content of a byte array, an array or a list.
type container struct {
	bytes   []byte // not nil for a byte array
	items   []copied
	isArray bool
	end     lisp.Value // of a list: nil, unless it is dotted
}

// A copier counts what it has copied.
type copier struct{ items, bytes int }

func (c *copier) copy(v lisp.Value, depth int) copied {
	if v.IsReadOnly() || depth > deepest || c.items > mostCopied || c.bytes > mostRecorded {
		return copied{value: v}
	} else if data, ok := v.Bytes(); ok {
		c.bytes += len(data)
		return copied{container: &container{bytes: append([]byte{}, data...)}}
	}
	var items []lisp.Value
	if isArray(v) && v.Decode(&items) == nil {
		return c.copyItems(&container{isArray: true}, items, depth)
	}
	for first, rest, ok := v.Pair(); ok && len(items) < mostCopied; first, rest, ok = v.Pair() {
		items, v = append(items, first), rest
	}
	if items == nil {
		return copied{value: v}
	}
	return c.copyItems(&container{end: v}, items, depth)
}

func (c *copier) copyItems(into *container, items []lisp.Value, depth int) copied {
	c.items += len(items)
	into.items = make([]copied, len(items))
	for i, item := range items {
		into.items[i] = c.copy(item, depth+1)
	}
	return copied{container: into}
}

// restore makes the value again.
func (c copied) restore(call lisp.Call) lisp.Value {
	from := c.container
	if from == nil {
		return c.value
	} else if from.bytes != nil {
		v, data := call.NewBytes(len(from.bytes))
		copy(data, from.bytes)
		return v
	}
	call.Poll()
	items := make([]lisp.Value, len(from.items))
	for i, item := range from.items {
		items[i] = item.restore(call)
	}
	if from.isArray {
		return call.NewArray(items...)
	}
	list := from.end
	for _, item := range slices.Backward(items) {
		list = call.NewPair(item, list)
	}
	return list
}

package host

import (
	"encoding"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// A goType is what conversions need to know of a Go type. It is worked out once, and all interpreters share it.
type goType struct {
	reflect.Type
	class class
	// parsesText says that a pointer to the type is an [encoding.TextUnmarshaler].
	parsesText bool
	// isRecord says that it is a struct that converts field by field.
	isRecord bool
	isRef    bool

	elem, key typeLink
	records   [2]atomic.Pointer[record] // by naming
	methods   atomic.Pointer[directory[*method]]
}

// A class is the way that scripts see values of a type.
type class uint8

// The classes. Those up to classText are copied even in an object.
const (
	classBool class = iota
	classInt
	classUint
	classFloat32
	classFloat64
	classString
	classSymbol
	classNumber // json.Number
	classBytes
	classText // such as net.IP, which has a text class and no fields to show
	classValue
	classTime
	classStruct
	classSequence
	classMap
	classPointer
	classInterface
	classOpaque
)

var knownTypes sync.Map // of reflect.Type to *goType

func typeOf(t reflect.Type) *goType {
	known, ok := knownTypes.Load(t)
	if !ok {
		made := &goType{Type: t, isRecord: isRecord(t), isRef: strings.HasPrefix(nameInAPI(t), "Ref[")}
		made.parsesText = reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
		made.class = classOf(made)
		known, _ = knownTypes.LoadOrStore(t, made)
	}
	return known.(*goType)
}

func typeFor[T any]() *goType { return typeOf(reflect.TypeFor[T]()) }

func classOf(t *goType) class {
	switch kind := t.Kind(); {
	case nameInAPI(t.Type) == "Value":
		return classValue
	case nameInAPI(t.Type) == "Symbol":
		return classSymbol
	case kind == reflect.Bool:
		return classBool
	case kind >= reflect.Int && kind <= reflect.Int64:
		return classInt
	case kind >= reflect.Uint && kind <= reflect.Uintptr:
		return classUint
	case kind == reflect.Float32:
		return classFloat32
	case kind == reflect.Float64:
		return classFloat64
	case t.Name() == "Number" && t.PkgPath() == "encoding/json": // by name, so that no host has to link their code
		return classNumber
	case t.Name() == "Time" && t.PkgPath() == "time":
		return classTime
	case kind == reflect.String:
		return classString
	case t.parsesText && !t.isRecord && t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return classText
	case isByteSlice(t.Type):
		return classBytes
	case kind == reflect.Struct:
		return classStruct
	case kind == reflect.Slice || kind == reflect.Array:
		return classSequence
	case kind == reflect.Map:
		return classMap
	case kind == reflect.Pointer:
		return classPointer
	case kind == reflect.Interface:
		return classInterface
	}
	return classOpaque
}

func isByteSlice(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

// A typeLink leads to a goType that is looked up when it is first needed, since types may refer to themselves.
type typeLink struct{ atomic.Pointer[goType] }

func (l *typeLink) resolve(t reflect.Type) *goType {
	l.Store(typeOf(t))
	return l.Load()
}

// element returns the type that t points to, or that of its items.
func (t *goType) element() *goType {
	if known := t.elem.Load(); known != nil {
		return known
	}
	return t.elem.resolve(t.Elem())
}

// keyType returns the type of the keys of a map.
func (t *goType) keyType() *goType {
	if known := t.key.Load(); known != nil {
		return known
	}
	return t.key.resolve(t.Key())
}

// The types that decoded JSON is made of, and others that are common in an interface.
var (
	boolType, stringType            = typeFor[bool](), typeFor[string]()
	intType, int64Type, float64Type = typeFor[int](), typeFor[int64](), typeFor[float64]()
	anyMapType, anySliceType        = typeFor[map[string]any](), typeFor[[]any]()
	durationType                    = typeFor[time.Duration]()
)

// A place is a Go value with its type. It is addressable if Go could assign to it. The zero place is a nil interface.
type place struct {
	x reflect.Value
	t *goType
}

func placeOf(x any) place {
	p := place{x: reflect.ValueOf(x)}
	switch x.(type) {
	case nil:
	case string:
		p.t = stringType
	case float64:
		p.t = float64Type
	case map[string]any:
		p.t = anyMapType
	case []any:
		p.t = anySliceType
	case bool:
		p.t = boolType
	case int:
		p.t = intType
	case int64:
		p.t = int64Type
	default:
		p.t = typeOf(p.x.Type())
	}
	return p
}

// newVariable returns the place of a new t.
func newVariable(t *goType) place { return place{reflect.New(t.Type).Elem(), t} }

// copied returns a new variable with the value in p.
func (p place) copied() place {
	variable := newVariable(p.t)
	variable.x.Set(p.x)
	return variable
}

// item returns the place of an item of a slice or an array.
func (p place) item(i int) place { return place{p.x.Index(i), p.t.element()} }

// settled follows interfaces and pointers, up to a nil one. It gives up on a pointer that leads back to itself.
func (p place) settled() place {
	for hops := 0; p.t != nil && hops < maxConversionDepth; hops++ {
		if p.t.class == classInterface {
			p = placeOf(p.x.Interface())
		} else if p.t.class == classPointer && !p.x.IsNil() {
			p = place{p.x.Elem(), p.t.element()}
		} else {
			break
		}
	}
	return p
}

// isNil reports whether p holds a nil of any kind.
func (p place) isNil() bool {
	switch p.x.Kind() {
	case reflect.Pointer, reflect.Map, reflect.Slice, reflect.Func, reflect.Chan, reflect.Interface:
		return p.x.IsNil()
	}
	return p.t == nil
}

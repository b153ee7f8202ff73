package builtin

// Source returns the Lisp in which e is written, if it is.
func (e *Entry) Source() string { return e.source }

package lisp

// Plain returns o with the compiler's optimisations turned off.
func (o Options) Plain() Options {
	o.plain = true
	return o
}

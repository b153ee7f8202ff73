package code

// A Probe describes a form to a machine's observer. Only such a machine's code has any.
type Probe struct {
	// Forms is how many forms LispBM evaluates to get this one going, itself included.
	Forms int32
	// Held is the words of LispBM's stack that the forms around this one hold, within its function.
	// Peak adds the most that the form itself needs.
	Held, Peak int32
	// Largest is the most bytes that the form has allocated when the memory was measured for that reason.
	Largest int64
	// Ran, if set, is where coverage notes that the form's line has run.
	Ran *bool
}

package lineedit

// A Windows console does not mark what is pasted.
const markPastes, unmarkPastes = "", ""

// stopJob does nothing: Windows has no job control.
func stopJob() {}

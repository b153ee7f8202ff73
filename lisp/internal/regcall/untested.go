//go:build purego || go1.27

package regcall

const isTested = false

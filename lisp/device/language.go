package device

import (
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/crypto"
	"github.com/lbm-go/lbm/lisp/ext/display"
	"github.com/lbm-go/lbm/lisp/ext/dsp"
	"github.com/lbm-go/lbm/lisp/ext/pattern"
	"github.com/lbm-go/lbm/lisp/internal/value"
)

// core lists the built-ins that every device has, unless its profile says that it lacks them.
const core = `nil t true false _ ? quote if cond lambda fn closure let define def var set setq setvar progn loop match macro trap
	call-cc call-cc-unsafe continuation and or not atomic move-to-flash undefine eval eval-program apply rest-args identity gc
	read read-program read-eval-program import print puts systime secs-since
	spawn spawn-trap self send recv recv-to wait yield sleep kill exit-ok exit-error set-mailbox-size event-register-handler
	+ - * / // mod = != < > <= >= eq not-eq shl shr bitwise-and bitwise-or bitwise-xor bitwise-not
	car first cdr rest cons list append length range member reverse rotate take drop ix setix setcar setcdr map merge sort
	assoc cossa acons setassoc array mkarray bufcreate array-create dm-create dm-alloc flatten unflatten
	type-of list? number? string? constant? sym2str str2sym sym2u u2sym
	to-i to-i32 to-u to-u32 to-i64 to-u64 to-float to-double to-byte
	type-list type-i type-u type-i32 type-u32 type-i64 type-u64 type-float type-f32 type-double type-f64 type-array type-lisparray
	type-symbol type-char type-byte type-channel type-dm type-custom
	timeout no_match read_error type_error eval_error out_of_memory out_of_stack fatal_error division_by_zero variable_not_bound flash_full`

// builtinLibraries lists the parts of LispBM that a firmware may leave out, and that lbm has built in.
var builtinLibraries = map[string]string{
	"array": `free buflen bufclear bufcpy bufset-bit
		bufget-i8 bufget-i16 bufget-i32 bufget-u8 bufget-u16 bufget-u24 bufget-u32 bufget-f32
		bufset-i8 bufset-i16 bufset-i32 bufset-u8 bufset-u16 bufset-u24 bufset-u32 bufset-f32`,
	"bits": `bits-enc-int bits-dec-int`,
	"dynamic": `defun defunret defmacro loopfor loopwhile looprange loopforeach loopwhile-thd
		me-defun me-defunret me-loopfor me-loopwhile me-looprange me-loopforeach
		str-merge iota foldl foldr zipwith zip unzip filter str-cmp-asc str-cmp-dsc second third abs`,
	"dynamic-array": `array? list-to-array array-to-list`,
	"math":          `sin cos tan asin acos atan atan2 pow exp sqrt log log10 floor ceil round deg2rad rad2deg is-nan is-inf`,
	"mutex":         `mutex-create mutex-lock mutex-unlock`,
	"random":        `seed random rand rand-max`,
	"runtime": `mailbox-get set-eval-quota hide-trapped-error show-trapped-error is-always-gc mem-num-free mem-longest-free mem-size
		word-size lbm-version lbm-endian lbm-heap-state env-get env-set env-drop local-env-get global-env-size set-gc-stack-size
		is-64bit symtab-size symtab-size-flash symtab-size-names symtab-size-names-flash`,
	"set": `set-insert set-union`,
	"string": `str-from-n str-join str-to-i str-to-f str-part str-split str-replace str-to-lower str-to-upper str-cmp
		to-str to-str-delim str-len str-replicate str-find`,
	"struct": `defstruct create-struct is-struct accessor-sym access-set`,
}

// extensionLibraries lists the parts of LispBM that lbm has as extensions.
var extensionLibraries = map[string]*lisp.Extension{
	"crypto": crypto.Extension(), "dsp": dsp.Extension(), "pattern": pattern.Extension(), "display": anyDisplay,
}

// anyDisplay stands for the library that each device makes for its own screen.
var anyDisplay = display.Extension(new(display.Screen))

var builtinNames = sync.OnceValue(lisp.Builtins)

func isBuiltin(name string) bool {
	_, found := slices.BinarySearch(builtinNames(), name)
	return found
}

// addBuiltins gives the device the built-ins that a list of names holds.
func (p *Profile) addBuiltins(list string) {
	for _, name := range strings.Fields(list) {
		p.builtins[name] = true
	}
}

// omitted returns the built-ins to take out of the language. If wholeLanguage is set, it spares those that are in no script's way.
func (p *Profile) omitted(wholeLanguage bool) []string {
	var symbols value.SymbolTable
	return slices.DeleteFunc(slices.Clone(builtinNames()), func(name string) bool {
		return !p.lacks(name) || (wholeLanguage && symbols.Intern(name).IsVariable())
	})
}

package main

import (
	"fmt"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// variableName returns the identifier for in's blob.
func (o *options) variableName(in *input) string {
	if o.variable != "" {
		return o.variable
	}
	return o.identifierFor(in)
}

// identifierFor makes an identifier of a file's name. It ends in the codec's, and so is reserved nowhere.
func (o *options) identifierFor(in *input) string {
	words := regexp.MustCompile(`[A-Za-z0-9]+`).FindAllString(withoutExtension(filepath.Base(in.name)), -1)
	if len(words) == 0 || words[0][0] <= '9' {
		words = slices.Insert(words, 0, "script")
	}
	return strings.Join(append(words, string(o.codec)), "_")
}

// checkIdentifiers refuses a -name or -package with which the output would not compile.
func (o *options) checkIdentifiers() error {
	switch name := o.variable; {
	case !isGoName(o.goPackage) || o.goPackage == "documentation": // which Go leaves out of every build
		return fmt.Errorf("-package %q cannot name a Go package", o.goPackage)
	case name == "":
	case o.format == formatC && !matchesWhole(`[A-Za-z_]\w*`, name):
		return fmt.Errorf("-name %q cannot name a C variable", name)
	case o.format == formatC && reservationInC(name) != "":
		return fmt.Errorf("-name %q cannot name a C variable: %s", name, reservationInC(name))
	case o.format == formatGo && (!isGoName(name) || slices.Contains([]string{"byte", "init", "main"}, name)):
		return fmt.Errorf("-name %q cannot name a Go variable", name)
	}
	return nil
}

func isGoName(name string) bool { return token.IsIdentifier(name) && name != "_" }

// reservationInC says why some C or C++ compiler would not take name for a variable, or returns "".
func reservationInC(name string) string {
	for _, reserved := range []struct{ reason, names string }{
		{"it is a keyword", `alignas|alignof|asm|auto|bool|break|case|char|const|constexpr|continue|default|do|double|else|` +
			`enum|extern|false|float|for|goto|if|inline|int|long|main|nullptr|register|restrict|return|short|signed|sizeof|` +
			`static|static_assert|struct|switch|thread_local|true|typedef|typeof|typeof_unqual|union|unsigned|void|volatile|while`},
		{"C++ reserves it", `and|and_eq|bitand|bitor|catch|class|co_await|co_return|co_yield|compl|concept|const_cast|consteval|` +
			`constinit|contract_assert|decltype|delete|dynamic_cast|explicit|export|friend|mutable|namespace|new|noexcept|not|` +
			`not_eq|operator|or|or_eq|private|protected|public|reinterpret_cast|requires|static_cast|std|template|this|throw|` +
			`try|typeid|typename|using|virtual|xor|xor_eq`},
		{"some compilers define it as a macro", `linux|unix|sun|sparc|i386|mips|MIPSE[BL]|R[34]000|mc680[0-6]0|PPC|powerpc|` +
			`AVR|MSP430|WIN32|WIN64|WINNT|_(cdecl|fastcall|stdcall|thiscall)`},
		{"the compiler or its headers reserve it",
			`_[A-Z_].*|.*_t|NULL|errno|(U?INT.*|R?SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)_(MIN|MAX|WIDTH)`},
	} {
		if matchesWhole(reserved.names, name) {
			return reserved.reason
		}
	}
	return ""
}

func matchesWhole(pattern, text string) bool {
	return regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(text)
}

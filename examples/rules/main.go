// Rules is an HTTP service that prices orders by the rules in a script. It loads the script once,
// and gives each request an interpreter of its own, copied from a snapshot.
//
//	go run ./examples/rules
//	curl localhost:8080/quote -d @examples/rules/order.json
package main

import (
	_ "embed"
	"flag"
	"log"
	"net/http"
	"os"
	"time"
)

//go:embed rules.lisp
var defaultRules []byte

func main() {
	log.SetFlags(0)
	address := flag.String("listen", "localhost:8080", "serve at this `address`")
	file := flag.String("rules", "", "take the rules from this `file`, and not the built-in rules.lisp")
	flag.Parse()
	log.Fatal(serve(*address, *file))
}

func serve(address, file string) (err error) {
	name, script := "rules.lisp", defaultRules
	if file != "" {
		name = file
		if script, err = os.ReadFile(file); err != nil {
			return err
		}
	}
	handler, err := newService(name, script, log.Default())
	if err != nil {
		return err
	}
	log.Printf("serving at http://%s/quote", address)
	return (&http.Server{Addr: address, Handler: handler, ReadTimeout: 10 * time.Second}).ListenAndServe()
}

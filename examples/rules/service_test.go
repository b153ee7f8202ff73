package main

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
)

func start(t *testing.T, script []byte, logged io.Writer) *httptest.Server {
	handler, err := newService("rules.lisp", script, log.New(logged, "", 0))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

func wantReply(t *testing.T, server *httptest.Server, order string, status int, want string) {
	t.Helper()
	reply, err := server.Client().Post(server.URL+"/quote", "application/json", strings.NewReader(order))
	if err != nil {
		t.Error(err)
		return
	}
	defer reply.Body.Close()
	if body, err := io.ReadAll(reply.Body); err != nil || reply.StatusCode != status || !strings.Contains(string(body), want) {
		t.Errorf("%.80s: got %d %s %v, want %d %s", order, reply.StatusCode, body, err, status, want)
	}
}

func orderOf(sku string, quantity int, customer string) string {
	return fmt.Sprintf(`{"placed":"2026-06-01T00:00:00Z","customer":%s,"items":[{"sku":%q,"quantity":%d}]}`, customer, sku, quantity)
}

func TestQuotes(t *testing.T) {
	sample, err := os.ReadFile("order.json")
	if err != nil {
		t.Fatal(err)
	}
	var logged strings.Builder
	server := start(t, defaultRules, &logged)
	wantReply(t, server, string(sample), http.StatusOK, `{"cents":157996,"discounts":["gold","january"],"review":false}`)
	wantReply(t, server, orderOf("fleet", 3, "null"), http.StatusOK, `{"cents":7500000000,"discounts":[],"review":true}`)
	wantReply(t, server, orderOf("boat", 1, "{}"), http.StatusUnprocessableEntity, "there is no article boat")
	wantReply(t, server, orderOf("helmet", 0, "{}"), http.StatusUnprocessableEntity, "at least 1")
	wantReply(t, server, `{"items": 1}`, http.StatusBadRequest, "cannot read the order")
	if server.Close(); logged.String() != `rules.lisp:28:22: "a large order from an unknown customer"`+"\n" {
		t.Errorf("the log is %q", &logged)
	}
}

// The script keeps its sums in globals, so any sharing between requests would show.
func TestRequestsShareNothing(t *testing.T) {
	server := start(t, defaultRules, io.Discard)
	var clients sync.WaitGroup
	for n := 1; n <= 8; n++ {
		clients.Add(1)
		go func() {
			defer clients.Done()
			for range 10 {
				wantReply(t, server, orderOf("helmet", n, `{"tier":"gold"}`), http.StatusOK, fmt.Sprintf(`{"cents":%d,"discounts":["gold"],`, n*4491))
				wantReply(t, server, orderOf("helmet", n, "{}"), http.StatusOK, fmt.Sprintf(`{"cents":%d,"discounts":[],`, n*4990))
			}
		}()
	}
	clients.Wait()
}

func TestFaultyRules(t *testing.T) {
	for body, want := range map[string]string{
		"(loopwhile t 1)":             "step limit",
		"(bufcreate 100000000)":       "out_of_memory",
		`(put catalog "helmet" 1)`:    "read-only",
		"(put order 'items 0 'sku 1)": "read-only",
		"(table 'cents 1.5)":          "key cents",
	} {
		var logged strings.Builder
		server := start(t, []byte("(defun quote-order (order) "+body+")"), &logged)
		wantReply(t, server, orderOf("helmet", 1, "{}"), http.StatusInternalServerError, "the rules failed")
		if server.Close(); !strings.Contains(logged.String(), want) {
			t.Errorf("%s: the log %q lacks %q", body, &logged, want)
		}
	}
	if _, err := newService("rules.lisp", []byte("(defun"), log.New(io.Discard, "", 0)); err == nil {
		t.Error("a script that cannot be read was accepted")
	}
}

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"log"
	"net/http"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

// The limits of one request.
const (
	maxBody   = 1 << 20
	maxMemory = 16 << 20
	maxSteps  = 10_000_000
	maxTime   = 5 * time.Second
)

// An order is the body of a request. Scripts know its fields by their JSON names.
type order struct {
	Placed   time.Time      `json:"placed"`
	Customer map[string]any `json:"customer"`
	Items    []item         `json:"items"`
}

type item struct {
	SKU      string `json:"sku"`
	Quantity int    `json:"quantity"`
}

// A quote is what the script's function quote-order returns, as a table.
type quote struct {
	Cents     int64    `json:"cents"`
	Discounts []string `json:"discounts"`
	Review    bool     `json:"review"`
}

// catalog has the price of each article, in cents. All requests read it, and none copies it.
var catalog = map[string]int64{"helmet": 4_990, "scooter": 89_900, "fleet": 2_500_000_000}

type service struct {
	rules *lisp.Snapshot
	log   *log.Logger
}

// newService loads the script, and returns the handler of POST /quote.
func newService(name string, script []byte, logger *log.Logger) (http.Handler, error) {
	in := lisp.New(lisp.Options{Wide: true, MaxMemory: maxMemory, MaxSteps: maxSteps, Stdout: logger.Writer()})
	err := errors.Join(
		in.Set("catalog", lisp.Object(catalog, lisp.ReadOnly())),
		in.Register("refuse", func(reason string) error { return refusal(reason) }),
		in.Register("audit", func(c lisp.Caller, text string) { logger.Printf("%s: %q", c.Pos, text) }),
	)
	if err != nil {
		return nil, err
	}
	if _, err := in.Load(context.Background(), name, bytes.NewReader(script)); err != nil {
		return nil, err
	}
	rules, err := in.Snapshot()
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("POST /quote", &service{rules, logger})
	return mux, nil
}

// A refusal is the script's reason not to price an order. Unlike any other error, it is for the client.
type refusal string

func (r refusal) Error() string { return string(r) }

func (s *service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var o order
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBody)).Decode(&o); err != nil {
		http.Error(w, "cannot read the order: "+err.Error(), http.StatusBadRequest)
		return
	}
	var refused refusal
	switch q, err := s.price(r.Context(), &o); {
	case errors.As(err, &refused):
		http.Error(w, refused.Error(), http.StatusUnprocessableEntity)
	case err != nil:
		s.log.Print(err)
		http.Error(w, "the rules failed", http.StatusInternalServerError)
	default:
		w.Header().Set("Content-Type", "application/json")
		if err := json.NewEncoder(w).Encode(q); err != nil {
			s.log.Print(err)
		}
	}
}

func (s *service) price(ctx context.Context, o *order) (q quote, err error) {
	ctx, cancel := context.WithTimeout(ctx, maxTime)
	defer cancel()
	result, err := s.rules.New().Call(ctx, "quote-order", lisp.Object(o, lisp.ReadOnly()))
	if err == nil {
		err = result.Decode(&q)
	}
	return q, err
}

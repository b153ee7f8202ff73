package main

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"strconv"
	"sync"
)

// An embedder builds small applications on one engine, in the way that its documentation recommends.
// Their scripts are in programs/apps.
type embedder interface {
	// game returns a function that runs one tick.
	game(entities []*entity, player *entity) (func(dt float64) error, error)
	// prices returns a function that has a script look up one key of a map, which the script holds between calls.
	prices(prices map[string]int) (func(key string) (int, error), error)
}

func appSource(name string) string {
	text, err := sources.ReadFile("programs/apps/" + name)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// A verdict is what the rules make of a request.
type verdict struct {
	Decision string
	Score    int
	Total    float64
	Reasons  []string
}

// serveRules scores n requests, and returns a checksum of the verdicts.
func serveRules(fresh bool) func(engine, int) (int, error) {
	return func(e engine, n int) (int, error) {
		evaluate, err := e.rules(fresh)
		if err != nil {
			return 0, err
		}
		var sum uint32
		var text []byte
		for i := range n {
			v, err := evaluate(requests()[i%len(requests())])
			if err != nil {
				return 0, err
			}
			text = strconv.AppendInt(append(text[:0], v.Decision...), int64(v.Score)+1000*int64(v.Total), 10)
			for _, reason := range v.Reasons {
				text = append(text, reason...)
			}
			sum = crc32.Update(sum, crc32.IEEETable, text)
		}
		return int(sum >> 1), nil
	}
}

// requests returns orders of 8 items, as encoding/json would decode them.
var requests = sync.OnceValue(func() []map[string]any {
	random := rand.New(rand.NewPCG(1, 2))
	below := func(n int) float64 { return float64(random.IntN(n)) }
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	among := func(words ...string) string { return words[random.IntN(len(words))] }
	country := func() string { return among("SE", "SE", "SE", "SE", "DE", "US", "XA") }
	all := make([]map[string]any, 100)
	for i := range all {
		items := make([]any, 8)
		for j := range items {
			items[j] = map[string]any{
				"sku": fmt.Sprint("sku-", random.IntN(9000)), "category": among("books", "books", "phones", "games", "food", "alcohol", "gift-card"),
				"price": 100 + below(20000), "quantity": 1 + below(1+random.IntN(16)), "grams": below(2500), "digital": oneIn(5),
			}
		}
		all[i] = map[string]any{
			"id": fmt.Sprint("order-", i), "time": 1.7e12 + below(1e8), "hour": below(24), "items": items,
			"user": map[string]any{
				"age": 16 + below(50), "days": below(1 + random.IntN(1500)), "orders": below(1 + random.IntN(40)), "disputes": below(2),
				"average": below(200000), "verified": !oneIn(4), "tier": among("none", "silver", "gold"),
				"domain": among("mail.example", "work.example", "once.example"),
			},
			"billing":  map[string]any{"country": country(), "zip": among("11122", "41301")},
			"shipping": map[string]any{"country": country(), "zip": among("11122", "41301"), "method": among("post", "express"), "locker": oneIn(3)},
			"payment":  map[string]any{"country": country(), "kind": among("credit", "debit", "prepaid"), "attempts": 1 + below(3), "secure": oneIn(2)},
			"session":  map[string]any{"started": 1.7e12, "seconds": below(300), "proxy": oneIn(6), "bot": random.Float64()},
		}
		if oneIn(3) {
			all[i]["coupon"] = "WELCOME"
		}
	}
	return all
})

// An entity is a Go object of the game, which scripts use through its methods.
type entity struct {
	x, y, vx, vy   float64
	health, deaths int
}

func (e *entity) Alive() bool       { return e.health > 0 }
func (e *entity) Damage(points int) { e.health -= points }
func (e *entity) Revive()           { e.health, e.deaths = 100, e.deaths+1 }

// Move turns back at the edge of the world. The conversions keep the products from being fused, which would change the answer.
func (e *entity) Move(dt float64) {
	if e.x += float64(e.vx * dt); math.Abs(e.x) > 100 {
		e.vx = -e.vx
	}
	if e.y += float64(e.vy * dt); math.Abs(e.y) > 100 {
		e.vy = -e.vy
	}
}

func (e *entity) DistanceTo(other *entity) float64 {
	dx, dy := e.x-other.x, e.y-other.y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// playGame runs n ticks over 1,000 entities, and returns a sum of their states.
func playGame(e engine, n int) (int, error) {
	entities := make([]*entity, 1000)
	for i := range entities {
		entities[i] = &entity{x: float64(i%160 - 80), y: float64(i*7%160 - 80), vx: float64(i%9 - 4), vy: float64(i%7 - 3), health: 100}
	}
	tick, err := e.embedder.game(entities, &entity{x: 10, y: -5})
	for i := 0; i < n && err == nil; i++ {
		err = tick(0.25)
	}
	sum := 0
	for _, e := range entities {
		sum += e.health + 1000*e.deaths + int(e.x)
	}
	return sum, err
}

// lookUpPrices sums n prices from a map of 10,000.
func lookUpPrices(e engine, n int) (int, error) {
	keys, prices := make([]string, 10_000), map[string]int{}
	for i := range keys {
		keys[i] = fmt.Sprint("sku-", i)
		prices[keys[i]] = 1 + i%997
	}
	priceOf, err := e.embedder.prices(prices)
	sum := 0
	for i := 0; i < n && err == nil; i++ {
		var price int
		price, err = priceOf(keys[i*31%len(keys)])
		sum += price
	}
	return sum, err
}

// An account is what the program call-go-pointers holds handles to.
type account struct{ cents int }

func transfer(from, to *account, cents int) (balance int, err error) {
	if cents < 0 {
		return 0, errors.New("a negative sum")
	}
	from.cents -= cents
	to.cents += cents
	return to.cents, nil
}

package view

import (
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"image"
	"image/png"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/device/rig"
)

//go:embed page/index.html page/page.js page/page.css
var embedded embed.FS

type server struct {
	*Page
	live *rig.Live
}

// Serve shows live on a port of loopback, until stop is called. Only those who know the address can use it.
func (p *Page) Serve(live *rig.Live) (address string, stop func() error, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	for _, node := range live.Rig.Nodes() {
		if slope, hasVehicle := node.Slope(); hasVehicle {
			p.add(&control{node.Name, "slope", "slider", min(slope, -0.2), max(slope, 0.2), slope, node.SetSlope})
		}
	}
	token := rand.Text()
	web := &http.Server{Handler: guarded(token, server{p, live}.routes()), ReadHeaderTimeout: 10 * time.Second}
	go web.Serve(listener)
	return "http://" + listener.Addr().String() + "/" + token + "/", web.Close, nil
}

// guarded serves only paths that start with the token.
func guarded(token string, inner http.Handler) http.Handler {
	inner = http.StripPrefix("/"+token, inner)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		given, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		if subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1 {
			http.Error(w, "use the address that lbm has printed", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'")
		w.Header().Set("Referrer-Policy", "no-referrer")
		w.Header().Set("Cache-Control", "no-store")
		r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
		inner.ServeHTTP(w, r)
	})
}

func (s server) routes() http.Handler {
	files, _ := fs.Sub(embedded, "page")
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	mux.HandleFunc("GET /state", s.state)
	mux.HandleFunc("GET /screen/{node}", s.screen)
	mux.HandleFunc("POST /speed", s.action(func(_ string, x float64) error {
		s.live.SetSpeed(x)
		return nil
	}))
	mux.HandleFunc("POST /control/{id}", s.action(func(id string, x float64) error {
		i, err := strconv.Atoi(id)
		if err != nil {
			return err
		}
		return s.set(i, x)
	}))
	mux.HandleFunc("POST /power-cycle/{id}", s.action(func(name string, _ float64) error {
		if node := s.live.Rig.Node(name); node != nil {
			return node.PowerCycle()
		}
		return errors.New("there is no such node")
	}))
	return mux
}

// action returns the handler of a request whose body is a number.
func (s server) action(act func(id string, x float64) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var x float64
		err := json.NewDecoder(r.Body).Decode(&x)
		if err == nil {
			s.live.Do(func() { err = act(r.PathValue("id"), x) })
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		}
	}
}

type nodeState struct {
	Name      string `json:"name"`
	HasScreen bool   `json:"hasScreen"`
}

type state struct {
	Seconds  float64     `json:"seconds"`
	Speed    float64     `json:"speed"`
	Nodes    []nodeState `json:"nodes"`
	Controls []control   `json:"controls"`
	Names    []string    `json:"names"`
	Samples  []sample    `json:"samples"`
	Output   string      `json:"output"`
}

func (s server) state(w http.ResponseWriter, _ *http.Request) {
	now := state{Controls: []control{}, Names: append([]string{}, s.names...)}
	s.live.Do(func() {
		now.Seconds, now.Speed = s.live.Rig.Now().Seconds(), s.live.Speed()
		for _, node := range s.live.Rig.Nodes() {
			now.Nodes = append(now.Nodes, nodeState{node.Name, s.drawing(node.Name)})
		}
	})
	s.mu.Lock()
	for _, c := range s.controls {
		now.Controls = append(now.Controls, *c)
	}
	now.Samples, now.Output = append([]sample{}, s.samples...), string(s.output)
	s.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(now) // the browser may have gone
}

func (s server) screen(w http.ResponseWriter, r *http.Request) {
	var picture image.Image
	s.live.Do(func() {
		if node := s.live.Rig.Node(r.PathValue("node")); node != nil && node.Screen() != nil {
			picture = node.Screen().Image()
		}
	})
	if picture == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "image/png")
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, picture)
}

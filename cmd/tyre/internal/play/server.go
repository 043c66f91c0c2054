package play

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"path"
	"strings"
	"time"
)

//go:embed page
var page embed.FS

// contentTypes has the files of the page. The types that Windows has registered cannot be trusted.
var contentTypes = map[string]string{
	"index.html": "text/html; charset=utf-8",
	"play.css":   "text/css; charset=utf-8",
	"play.js":    "text/javascript; charset=utf-8",
	"icon.svg":   "image/svg+xml",
}

// headers go with every response. The policy lets the page load its own files and
// talk to its own server, and lets no string become markup.
var headers = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
	"Cache-Control":                "no-store",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "same-origin",
	"X-Content-Type-Options":       "nosniff",
}

// maxWorking is how many queries are worked on at once. A record that is being
// matched cannot be given up, so the second is for the query that replaces a slow one.
const maxWorking = 2

// A Server serves one page to whoever knows its URL.
type Server struct {
	listener net.Listener
	secret   string
	opening  Opening
	answer   Answerer
	timeout  time.Duration
	working  chan struct{}
}

// Listen takes a free port of the loopback address.
func Listen(opening Opening, answer Answerer) (*Server, error) {
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("the page cannot be served: %w", err)
	}
	return &Server{listener, rand.Text(), opening, answer, maxTime, make(chan struct{}, maxWorking)}, nil
}

func (s *Server) host() string   { return s.listener.Addr().String() }
func (s *Server) origin() string { return "http://" + s.host() }

// URL returns the address of the page.
func (s *Server) URL() string { return s.origin() + "/" + s.secret + "/" }

// Serve serves until ctx is done.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{Handler: http.HandlerFunc(s.handle), ReadTimeout: 30 * time.Second, WriteTimeout: time.Minute, MaxHeaderBytes: 64 << 10}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) handle(w http.ResponseWriter, r *http.Request) {
	for key, value := range headers {
		w.Header().Set(key, value)
	}
	secret, name, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	if name == "" {
		name = "index.html"
	}
	method := http.MethodGet
	if name == "answer" {
		method = http.MethodPost
	}
	const remedy = ": open the address that tyre play printed"
	knowsSecret := subtle.ConstantTimeCompare([]byte(secret), []byte(s.secret)) == 1
	exists := hasSlash && (contentTypes[name] != "" || name == "opening" || name == "answer")
	switch origin := r.Header.Get("Origin"); {
	case r.Host != s.host(): // another site may have pointed its own name at this address
		http.Error(w, "this server answers only as "+s.host()+remedy, http.StatusForbidden)
	case origin != "" && origin != s.origin():
		http.Error(w, "this server answers only its own page"+remedy, http.StatusForbidden)
	case !knowsSecret, !exists:
		http.Error(w, "there is nothing here"+remedy, http.StatusNotFound)
	case r.Method != method:
		w.Header().Set("Allow", method)
		http.Error(w, "this address takes only "+method, http.StatusMethodNotAllowed)
	case name == "answer":
		s.handleQuery(w, r)
	case name == "opening":
		writeJSON(w, s.opening)
	default:
		content, _ := page.ReadFile(path.Join("page", name)) // it is embedded
		w.Header().Set("Content-Type", contentTypes[name])
		w.Write(content)
	}
}

func (s *Server) handleQuery(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if errors.As(err, new(*http.MaxBytesError)) {
		http.Error(w, fmt.Sprintf("the request has more than %d MiB: delete some lines", maxBody>>20), http.StatusRequestEntityTooLarge)
		return
	}
	var q Query
	if err == nil {
		err = json.Unmarshal(body, &q)
	}
	if err != nil {
		http.Error(w, "the request is not a query of the page: "+err.Error(), http.StatusBadRequest)
		return
	}
	if err := q.check(); err != nil {
		http.Error(w, err.Error(), http.StatusRequestEntityTooLarge)
		return
	}

	// The request's context ends when the page drops the query for a newer one.
	ctx, cancel := context.WithTimeout(r.Context(), s.timeout)
	defer cancel()
	if answer, ok := s.await(ctx, q); ok {
		writeJSON(w, answer)
		return
	}
	http.Error(w, fmt.Sprintf("the answer takes more than %v: delete some lines, or simplify the pattern", s.timeout), http.StatusServiceUnavailable)
}

// await returns the answer to q, unless ctx is done first.
func (s *Server) await(ctx context.Context, q Query) (_ Answer, ok bool) {
	select {
	case s.working <- struct{}{}:
	case <-ctx.Done():
		return Answer{}, false
	}
	answered := make(chan Answer, 1)
	go func() {
		defer func() { <-s.working }()
		answered <- s.answer(ctx, q)
	}()
	select {
	case answer := <-answered:
		return answer, ctx.Err() == nil // or else it may have stopped early
	case <-ctx.Done():
		return Answer{}, false
	}
}

// writeJSON can fail only if the page has gone away.
func writeJSON[T Opening | Answer](w http.ResponseWriter, v T) {
	w.Header().Set("Content-Type", "application/json")
	json.NewEncoder(w).Encode(v)
}

package diagram

// Searches that run side by side, as the cases of a sweep do, must not each take all the memory. Cutting it
// into equal parts would make a case's fate depend on its neighbours. So one search at a time may have all
// that it is allowed, the others share a part of that amount, and one that needs more waits for its turn.

import (
	"context"
	"sync"
	"time"
)

// sharedPart is the part of one search's memory that all others have between them.
const sharedPart = 4

// Pool is the memory of the searches in a process. The zero value is ready for use.
type Pool struct {
	mutex sync.Mutex
	// large is the search that never waits, and shared is what the others have claimed.
	large  *Search
	shared int64
	// freed, if not nil, is closed when a search gives memory back.
	freed chan struct{}
}

// Share makes the search take its memory from the pool, until it leaves.
func (s *Search) Share(p *Pool) { s.pool = p }

// Leave gives the search's memory back. No step may follow.
func (s *Search) Leave() {
	if p := s.pool; p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.large == s {
			p.large = nil
		}
		p.enter(s, 0)
	}
}

// Waited returns how long the steps have waited for memory.
func (s *Search) Waited() time.Duration { return s.waited }

// claim returns once the search may hold so many bytes beside its halves, or with the error of ctx.
func (s *Search) claim(ctx context.Context, bytes int64) error {
	for s.pool != nil && ctx.Err() == nil {
		freed := s.pool.grant(s, s.held()+bytes)
		if freed == nil {
			break
		}
		start := time.Now()
		select {
		case <-freed:
		case <-ctx.Done():
		}
		s.waited += time.Since(start)
	}
	return ctx.Err()
}

// grant returns nil if s may hold the bytes, and otherwise what to wait for.
func (p *Pool) grant(s *Search, bytes int64) <-chan struct{} {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch {
	case p.large == s:
	case p.shared-s.claimed+bytes <= s.memory/sharedPart:
		p.enter(s, bytes)
	case p.large == nil:
		p.large = s
		p.enter(s, 0)
	default:
		if p.freed == nil {
			p.freed = make(chan struct{})
		}
		return p.freed
	}
	return nil
}

// enter sets what s has of the shared part.
func (p *Pool) enter(s *Search, bytes int64) {
	if bytes <= s.claimed && p.freed != nil {
		close(p.freed)
		p.freed = nil
	}
	p.shared, s.claimed = p.shared-s.claimed+bytes, bytes
}

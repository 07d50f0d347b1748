package search

import "slices"

// bookmark is the place at which a walk was stopped, so that another can go on from there.
//
// Each loop of the walk takes its turns in an order that depends on the factory alone. As a stop
// unwinds the loops, each notes the turn that it was in, the innermost first. The next walk skips the
// turns before those. It may find no way down to the innermost loop, since it knows more plans; so the
// rest of the bookmark lapses as soon as any loop has finished a turn.
type bookmark struct {
	// earlier is what is left of the place to go on from, and place is where this walk was stopped.
	earlier, place []int64
}

// resumes returns the turn, of so many numbers, with which the loop that begins now is to begin, or nil.
func (b *bookmark) resumes(numbers int) []int64 {
	rest := len(b.earlier) - numbers
	if rest < 0 {
		return nil
	}
	turn := b.earlier[rest:]
	b.earlier = b.earlier[:rest]
	return turn
}

// halts ends a turn, and reports whether the walk was stopped before that.
func (w *walker) halts(turn ...int64) bool {
	if w.earlier != nil {
		w.earlier = nil
	}
	if !w.stopped.Load() {
		return false
	}
	w.place = append(w.place, turn...)
	return true
}

// haltsIn is halts for the loop over boxes.
func (w *walker) haltsIn(b box) bool {
	if !w.halts() {
		return false
	}
	w.place = slices.Concat(w.place, b.from, b.to)
	return true
}

// skipTo drops the spans of a stack that come before one, which may be part of a longer one.
func (c *choice) skipTo(stack []span, sp span) []span {
	for len(stack) > 0 && stack[len(stack)-1] != sp {
		top := len(stack) - 1
		whole := stack[top]
		if stack = stack[:top]; whole.from <= sp.from && sp.to <= whole.to {
			stack = c.split(stack, whole)
			slices.Reverse(stack[top:])
		}
	}
	return stack
}

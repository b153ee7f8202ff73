package vm

import "github.com/lbm-go/lbm/lisp/internal/value"

// sparePairs keeps pairs that nothing refers to any more, since Go takes ten times as long to allocate one.
// They come from lists that the compiler saw made for one loop, and from messages that were made for one recv.
type sparePairs struct {
	spare  Value // a list of nils
	spares int32
	// spareLimit is 0 once there is a continuation, which may go over such a list again.
	spareLimit int32
}

const maxSparePairs = 2048

// recycle takes a pair that has no other use.
func (s *sparePairs) recycle(cell *value.Cons) {
	if s.spares < s.spareLimit {
		cell.Car.Set(value.Nil)
		cell.Cdr, s.spare = s.spare, cell.Value()
		s.spares++
	}
}

// newPair returns a pair of two nils, whose memory the caller has reserved.
func (s *sparePairs) newPair() *value.Cons {
	if s.spares == 0 {
		return new(value.Cons)
	}
	cell := s.spare.AsCons()
	s.spare, cell.Cdr = cell.Cdr, value.Nil
	s.spares--
	return cell
}

// PostFresh is Post for a list that nothing else refers to.
func (m *Machine) PostFresh(p *Process, list Value) {
	m.Post(p, list)
	p.fresh = list.Pair()
}

// recycleMessage takes the first n pairs of a message that p has received, if it came from PostFresh.
func (m *Machine) recycleMessage(p *Process, message Value, n int32) {
	if message.IsCons() && message.AsCons() == p.fresh {
		for ; n > 0; n-- {
			cell := message.AsCons()
			message = cell.Cdr
			m.recycle(cell)
		}
	}
}

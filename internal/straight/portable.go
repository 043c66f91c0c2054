package straight

import (
	"math/bits"

	"github.com/tyre/tyre/vm"
)

// advancePortably takes steps, beginning with those of w.viable, until it must
// stop. After a match it leaves w.fork nil. Otherwise it leaves in w.viable
//
//   - nothing, where no step fits;
//   - only beyond, if that comes next;
//   - the step that it could not take, if the buffer of marks is too full.
//
// This is the definition of what the assembly does.
func (w *walk) advancePortably(input string, buffer []vm.Mark) {
	f, viable, offset, marked := w.fork, w.viable, w.offset, w.marked
	for viable&^beyond != 0 {
		s := &f.steps[bits.TrailingZeros32(uint32(viable))]
		fits := s.text.isOneByte() || s.text.isAt(input, offset)
		if !fits && s.plain != nil {
			s = s.plain
			fits = s.text.isAt(input, offset)
		}
		if marked+len(s.marks)+markGroup > len(buffer) {
			break
		}
		viable &= viable - 1
		if !fits {
			continue
		}
		end := offset + s.text.width
		low := end + s.least
		if s.stops != nil {
			end = s.stops.Index(input, end)
		}
		if end < low {
			continue
		}

		if viable != 0 {
			w.latest = position{fork: f, viable: viable, offset: offset, marked: marked}
			w.untried++
		}
		for _, mark := range s.marks {
			buffer[marked] = mark + vm.Mark(offset)
			marked++
		}
		f, offset, viable = s.next, end, 0
		if s.overruns && end > low {
			w.latest = position{fork: f, offset: end, marked: marked, low: low}
			w.untried++
		}
		if offset < len(input) {
			viable = f.viable[input[offset]]
		} else if f != nil {
			viable = f.atEnd
		}
	}
	w.fork, w.viable, w.offset, w.marked = f, viable, offset, marked
}

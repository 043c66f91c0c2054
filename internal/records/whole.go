package records

import "io"

// ReadAll returns all of r as one record, in which each line ends in a line feed.
// Its text without the blank lines at its end, and without the last line feed
// before those, has the length solid.
func ReadAll(r io.Reader, rules Rules) (whole Record, solid int, err error) {
	blocks := NewBlocks(r, rules)
	lines := blocks.Lines()
	var text []byte
	for {
		block, err := blocks.Next()
		if padding, ok := blocks.Padding(); ok {
			return padding, 0, nil
		}
		if err == io.EOF {
			break
		} else if err != nil {
			return Record{}, 0, err
		}
		for len(block) > 0 {
			var line []byte
			line, block = cutLine(block)
			text = append(text, line...)
			if len(text) > rules.Limit {
				return blocks.tooLong(text, 1), 0, nil
			}
			if !lines.blank(line) {
				solid = len(text)
			}
			text = append(text, '\n')
		}
	}
	blocks.limit++ // the last line ending does not count
	return blocks.record(text, 1), solid, nil
}

package formats

// This file has the parts of patterns that unrelated formats share.

const (
	// isoTime is a date and a time in the spellings that logging libraries
	// have for ISO 8601. A fraction may follow the seconds in each.
	isoTime = `({Time:2006-01-02 15:04:05,000}|{Time:2006-01-02 15:04:05}|{Time:2006-01-02T15:04:05}|{Time}|{Time:2006-01-02T15:04:05-0700}` +
		`|{Time:2006-01-02 15:04:05Z07:00}|{Time:2006-01-02 15:04:05 -0700})`

	// A line that begins like this opens a record, even if its time is no real
	// one: to report a line is safe, and to join it to another is not.
	dateAndClock        = `\d{4}-\d\d-\d\d[ Tt]+\d\d?:\d\d`
	slashedDateAndClock = `\d{4}/\d\d/\d\d +\d\d?:\d\d`

	// A header ends in one space, or in as many as pad its last column. If the
	// message is empty, the line may have lost them.
	space   = `( |(?m:$))`
	padding = `( +|(?m:$))`
)

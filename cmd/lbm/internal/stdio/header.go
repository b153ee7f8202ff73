package stdio

import "bufio"

// SeekHeader skips to the start of an editor's next message, so that one which is malformed spoils no other.
func SeekHeader(r *bufio.Reader) error {
	const header = "Content-Length: "
	for {
		if next, err := r.Peek(len(header)); err != nil || string(next) == header {
			return err
		}
		r.Discard(1)
	}
}

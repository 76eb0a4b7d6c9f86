package replay

import "fmt"

// MemoryError refuses work that would not fit into memory, before that work begins.
type MemoryError struct {
	// Work begins the message, and ends in its verb: "the optimum needs".
	Work              string
	Needed, Available int64 // in bytes
	WayOut            string
}

func (e *MemoryError) Error() string {
	const megabyte = 1 << 20
	return fmt.Sprintf("%s about %d MB of memory, and %d MB is available; %s", e.Work, e.Needed/megabyte+1, e.Available/megabyte, e.WayOut)
}

// CheckMemory returns a [MemoryError] if some work needs more bytes than are
// available. An available amount of 0 stands for no bound.
func CheckMemory(work string, needed, available int64, wayOut string) error {
	if available <= 0 || needed <= available {
		return nil
	}
	return &MemoryError{Work: work, Needed: needed, Available: available, WayOut: wayOut}
}

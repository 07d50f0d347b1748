package cli

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// heedAddressLimit tells the garbage collector of a limit such as "ulimit -v" sets. It would otherwise let
// the heap grow to twice what is in use, and a failed allocation cannot be recovered from.
func heedAddressLimit() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return
	}
	// Go has reserved much of the address space before main begins.
	var pages int64
	status, err := os.ReadFile("/proc/self/statm")
	if _, scanErr := fmt.Sscan(string(status), &pages); err != nil || scanErr != nil {
		return
	}
	const (
		// perThread is the stack and the arena that the C library reserves for each thread.
		perThread   = 72 << 20
		idleThreads = 4
		leastHeap   = 256 << 20
	)
	room := int64(limit.Cur) - pages*int64(os.Getpagesize()) - int64(runtime.GOMAXPROCS(0)+idleThreads)*perThread
	// A freed block keeps its addresses, and a larger one does not fit there, so a third stays spare.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(leastHeap, room/3*2)))
}

package npiece

// claim is an entry of a max-heap of shares. The heap is written out because
// container/heap's indirect calls are most of the cost of choosing pieces.
type claim struct {
	priority uint64
	share    uint32
}

// newClaim ranks by tuples left, then lowest position, then lowest value.
func newClaim(s *share, number uint32) claim {
	return claim{uint64(s.left)<<34 | uint64(quadArity-1-s.position)<<32 | uint64(^s.value), number}
}

func heapify(heap []claim) {
	for at := len(heap)/2 - 1; at >= 0; at-- {
		siftDown(heap, at)
	}
}

func siftDown(heap []claim, at int) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].priority > heap[child].priority {
			child++
		}
		if heap[at].priority >= heap[child].priority {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}

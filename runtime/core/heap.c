// The slow paths of allocation and counting, and values for the host.
#include "host.h"
#include "value.h"

const uint64_t bend_core_worker_size = sizeof(bend_worker);

BEND_SLOW void *bend_refill(bend_worker *w, uint32_t size_class) {
  void **block = bend_host_blocks(w, size_class);
  w->free[size_class] = *block;
  return block;
}

BEND_SLOW void bend_stack_exhausted(bend_worker *w, bend_site site) {
  bend_host_grow_stack(w, site);
}

// Release puts our reads of the cell before its destruction elsewhere; acquire puts everybody
// else's before its destruction here.
BEND_INLINE bool drop_atomically(bend_word cell) {
  return __atomic_fetch_sub(&((bend_cell *)cell)->count, 1, __ATOMIC_ACQ_REL) == 1;
}

// Drops one reference, and says whether it was the last.
BEND_INLINE bool drop_reference(bend_worker *w, bend_word cell) {
  uint32_t seen = bend_count(cell);
  if (seen == 1) return true;
  if (BEND_LIKELY(seen < w->count_limit)) ((bend_cell *)cell)->count = seen - 1;
  else if (seen < BEND_COUNT_STICKY) return drop_atomically(cell);
  return false;
}

// Dead cells wait on a stack that is linked through their headers: `next << 9 | size`. The last
// field goes first, which frees a tree in the reverse of the order it was built in, so that the
// next tree gets the same addresses in the same order.
BEND_INLINE void destroy(bend_worker *w, bend_word cell, bool quarantine) {
  bend_word waiting = 0;
  uint32_t size = bend_cell_info(cell) & BEND_SIZE_MASK;
  for (;;) {
    bend_word next = 0;
#pragma clang loop unroll(disable)
    for (uint32_t i = 0; i < size; i++) {
      bend_word field = bend_field(cell, i);
      if (!bend_is_cell(field) || !drop_reference(w, field)) continue;
      if (next) {
        uint32_t next_size = bend_cell_info(next) & BEND_SIZE_MASK;
        *(bend_word *)next = waiting << BEND_POSITION_SHIFT | next_size;
        waiting = next;
      }
      next = field;
    }
    if (quarantine) bend_host_quarantine(w, cell, size);
    else bend_free_cell(w, cell, size);
    if (next) {
      cell = next;
      size = bend_cell_info(cell) & BEND_SIZE_MASK;
    } else if (waiting) {
      cell = waiting;
      size = *(bend_word *)cell & BEND_SIZE_MASK;
      waiting = *(bend_word *)cell >> BEND_POSITION_SHIFT;
    } else {
      return;
    }
  }
}

__attribute__((noinline, cold)) BEND_SLOW static void destroy_checked(bend_worker *w,
                                                                      bend_word cell) {
  destroy(w, cell, true);
}

BEND_SLOW void bend_destroy(bend_worker *w, bend_word cell) {
  if (BEND_UNLIKELY(w->checks_heap)) destroy_checked(w, cell);
  else destroy(w, cell, false);
}

BEND_SLOW void bend_drop_shared(bend_worker *w, bend_word cell) {
  if (bend_count(cell) < BEND_COUNT_STICKY && drop_atomically(cell)) bend_destroy(w, cell);
}

BEND_SLOW bend_word bend_unshare(bend_worker *w, bend_word value, uint32_t size) {
  bend_word copy = bend_new_cell(w, bend_is_cell(value) ? bend_cell_info(value) : BEND_PAIR_INFO);
#pragma clang loop unroll(disable)
  for (uint32_t i = 0; i < size; i++) {
    bend_word field = bend_is_cell(value) ? bend_field(value, i) : value;
    bend_dup(w, field);
    bend_set_field(copy, i, field);
  }
  bend_drop(w, value);
  return copy;
}

void *bend_core_allocate(bend_worker *w, uint32_t words) { return bend_allocate(w, words); }

void bend_core_deallocate(bend_worker *w, void *block, uint32_t words) {
  bend_deallocate(w, block, words);
}

void bend_core_dup(bend_worker *w, bend_word value) { bend_dup(w, value); }
void bend_core_drop(bend_worker *w, bend_word value) { bend_drop(w, value); }

bend_word bend_core_build(bend_worker *w, uint32_t info, const bend_word *fields) {
  uint32_t size = info & BEND_SIZE_MASK;
  if (size == 0) return bend_atom(info);
  if (size == 1) return bend_wrap(w, info, fields[0]);
  bend_word cell = bend_new_cell(w, info);
  for (uint32_t i = 0; i < size; i++) bend_set_field(cell, i, fields[i]);
  return cell;
}

// Operators on any plain values: numbers of mixed types, erasers, tuples and lazy definitions.
#include "number.h"
#include "value.h"

typedef struct {
  bend_word first, second;
} halves;

static bool is_pair(bend_word value) { return bend_info(value) == BEND_PAIR_INFO; }

// Consumes a pair, or copies a number.
static halves split(bend_worker *w, bend_word value) {
  if (!is_pair(value)) return (halves){value, value};
  halves both = {bend_field(value, 0), bend_field(value, 1)};
  bend_release_cell(w, value, 2);
  return both;
}

static bend_word new_pair(bend_worker *w, bend_word first, bend_word second) {
  bend_word pair = bend_new_cell(w, BEND_PAIR_INFO);
  bend_set_field(pair, 0, first);
  bend_set_field(pair, 1, second);
  return pair;
}

static bend_word on_numbers(bend_worker *w, uint32_t op, bend_word a, bend_word b, bend_site site) {
  bend_word result = bend_number_binary(op, a, b);
  if (BEND_LIKELY(result)) return result;
  bool divides = (op & BEND_OP_MASK) == BEND_OP_DIV || (op & BEND_OP_MASK) == BEND_OP_REM;
  bool integers = bend_tag(a) != BEND_TAG_F24 && bend_tag(b) != BEND_TAG_F24;
  bend_fault(w, divides && integers ? BEND_FAULT_DIVIDE_BY_ZERO : BEND_FAULT_OPERANDS, site, a, b);
}

bend_word bend_binary_slow(bend_worker *w, uint32_t op, bend_word a, bend_word b, bend_site site) {
  if (bend_is_number(a) && bend_is_number(b)) return on_numbers(w, op, a, b, site);
  bend_check_stack(w, site);
  if (b != BEND_TAG_ERASER) a = bend_force_slow(w, a);
  if (a != BEND_TAG_ERASER) b = bend_force_slow(w, b);
  if (a == BEND_TAG_ERASER || b == BEND_TAG_ERASER) {
    bend_drop(w, a);
    bend_drop(w, b);
    return BEND_TAG_ERASER;
  }
  if (bend_is_number(a) && bend_is_number(b)) return on_numbers(w, op, a, b, site);
  if (!(bend_is_number(a) || is_pair(a)) || !(bend_is_number(b) || is_pair(b)))
    bend_fault(w, BEND_FAULT_OPERANDS, site, a, b);
  halves left = split(w, a), right = split(w, b);
  bend_word first = bend_binary_slow(w, op, left.first, right.first, site);
  return new_pair(w, first, bend_binary_slow(w, op, left.second, right.second, site));
}

bend_word bend_unary_slow(bend_worker *w, uint32_t op, bend_word a, bend_site site) {
  bend_check_stack(w, site);
  a = bend_force_slow(w, a);
  if (a == BEND_TAG_ERASER) return a;
  if (is_pair(a)) {
    halves both = split(w, a);
    bend_word first = bend_unary_slow(w, op, both.first, site);
    return new_pair(w, first, bend_unary_slow(w, op, both.second, site));
  }
  bend_word result = bend_is_number(a) ? bend_number_unary(op, a) : 0;
  if (!result) bend_fault(w, BEND_FAULT_OPERANDS, site, a, 0);
  return result;
}

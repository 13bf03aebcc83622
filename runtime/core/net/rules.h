// What the evaluator's files share: views of ports, and the rules that call each other.
//
// A port has one holder, who may read, reuse or free the node that it names. So only wires and
// plain cells are ever seen by two workers.
#ifndef BEND_NET_RULES_H
#define BEND_NET_RULES_H

#include "wire.h"

// Stands for a lambda node in a fault: a function that is in no table.
#define SOME_FUNCTION bend_atom(~(uint32_t)BEND_SIZE_MASK)

typedef struct {
  bend_word first, second;
} port_pair;

BEND_INLINE bool is_node(bend_word port) { return bend_class(port) == BEND_CLASS_NODE; }
BEND_INLINE uint32_t kind_of(bend_word node) { return node >> BEND_KIND_SHIFT; }
BEND_INLINE bend_word *ports_of(bend_word node) { return (bend_word *)bend_net_cell(node); }

BEND_INLINE bool is_kind(bend_word port, uint32_t kind) {
  return (port & ~BEND_ADDRESS_MASK) == ((bend_word)kind << BEND_KIND_SHIFT | BEND_CLASS_NODE);
}

BEND_INLINE bool is_waiter(bend_word port) {
  return is_node(port) && kind_of(port) > BEND_NODE_PROBE;
}

// A number, a symbol or the eraser: whatever it meets, it copies itself to all ports.
BEND_INLINE bool is_scalar(bend_word port) {
  return bend_is_scalar(port) || bend_class(port) == BEND_CLASS_SYMBOL;
}

BEND_INLINE bool is_lazy(bend_word port) {
  return (bend_tag(port) & ~BEND_OPEN_BITS) == BEND_TAG_LAZY;
}

BEND_INLINE bool is_pair(bend_word port) {
  return bend_net_is_cell(port) && bend_net_cell(port)->info == BEND_PAIR_INFO;
}

BEND_INLINE uint32_t size_of(uint32_t info) { return info & BEND_SIZE_MASK; }

// The function of a function value's or a waiter's info, or a waiter's operator.
BEND_INLINE uint32_t code_of(uint32_t info) {
  return info >> BEND_FUNCTION_SHIFT & BEND_FUNCTION_MASK;
}

// The flags of the function in a value's info, and none for data.
BEND_INLINE uint32_t flags_of(bend_worker *w, uint32_t info) {
  return info & BEND_INFO_FUNCTION ? w->program->functions[code_of(info)].flags : 0;
}

// A function has no net form only if its arguments are always plain.
BEND_INLINE bend_entry *entry_of(bend_worker *w, uint32_t info) {
  const bend_function *function = &w->program->functions[code_of(info)];
  return BEND_LIKELY(function->net) ? function->net : function->direct;
}

// A hint, which is harmless on a port that is no address.
BEND_INLINE void prefetch(bend_word port) { __builtin_prefetch(ports_of(port)); }

// Frees a node of two ports, and gives them to the caller.
BEND_INLINE port_pair take_node(bend_worker *w, bend_word node) {
  bend_word *ports = ports_of(node);
  port_pair taken = {ports[0], ports[1]};
  bend_deallocate(w, ports, 2);
  return taken;
}

BEND_INLINE port_pair take_pair(bend_worker *w, bend_word pair) {
  port_pair taken = {bend_net_field(pair, 0), bend_net_field(pair, 1)};
  bend_net_release(w, pair, 2);
  return taken;
}

BEND_INLINE bend_word new_pair(bend_worker *w, bend_word first, bend_word second) {
  bend_word pair = bend_new_cell(w, BEND_PAIR_INFO);
  bend_set_field(pair, 0, first);
  bend_set_field(pair, 1, second);
  return bend_net_seal(pair, 2, false);
}

BEND_INLINE bend_word new_waiter(bend_worker *w, uint32_t kind, uint32_t code, bend_word operand,
                                 bend_site site) {
  bend_word waiter = bend_net_waiter(w, kind, code, 1, site);
  bend_net_set_field(waiter, 1, operand);
  return waiter;
}

BEND_INLINE void free_waiter(bend_worker *w, bend_word waiter) {
  bend_cell *cell = bend_net_cell(waiter);
  bend_deallocate(w, cell, 1 + size_of(cell->info));
}

BEND_INLINE bool too_deep(bend_worker *w) {
  return BEND_UNLIKELY(bend_stack_pointer() < w->net.depth_limit);
}

BEND_INLINE void push_redex(bend_worker *w, bend_redex **list, bend_word producer,
                            bend_word consumer) {
  bend_redex *redex = bend_allocate(w, 3);
  *redex = (bend_redex){*list, producer, consumer};
  *list = redex;
}

// Puts a node's principal port on a followed port that it cannot interact with now: an empty
// wire, or anything when the stack is too deep.
BEND_INLINE void leave(bend_worker *w, bend_word node, bend_word port) {
  w->net.interactions--;
  if (is_wire(port)) port = deposit(w, port, node);
  if (BEND_UNLIKELY(port)) push_redex(w, &w->net.bag, port, node);
}

// The same for a waiter, whose output it returns.
BEND_INLINE bend_word leave_waiter(bend_worker *w, bend_word waiter, bend_word port) {
  bend_word output = bend_net_wire(w);
  bend_net_set_field(waiter, 0, output);
  leave(w, waiter, port);
  return output;
}

// split.c: the two ports of a DUP or CON node whose principal port meets `port`.
typedef port_pair split_rule(bend_worker *, bend_word port);
port_pair bend_net_split_dup(bend_worker *, bend_word port);
port_pair bend_net_split_con(bend_worker *, bend_word port);
// Splits a waiter's operands between it and the copy that this returns. Outputs are left alone.
bend_word bend_net_split_operands(bend_worker *, bend_word waiter, split_rule *);

// close.c: the same value, with every open cell that no longer needs to be made plain.
bend_word bend_net_close(bend_worker *, bend_word port);
// The same, unfolding open lazy values on the way.
bend_word bend_net_force(bend_worker *, bend_word port);

// apply.c: a function or constructor value as a lambda node.
bend_word bend_net_expand(bend_worker *, bend_word value);
bend_word bend_net_unfold(bend_worker *, bend_word lazy);

// waiter.c: `bend_net_run` for a followed port that the waiter's own rule does not take.
bend_word bend_net_blocked(bend_worker *, bend_word waiter, bend_word port);

// match.c and symbol.c: the rules of REIFY, DATA, OPERATION and SWITCH, on followed ports.
bend_word bend_net_reify(bend_worker *, bend_word waiter, bend_word port);
bend_word bend_net_require_data(bend_worker *, bend_word waiter, bend_word port);
bend_word bend_net_operation(bend_worker *, bend_word waiter, bend_word port);
bend_word bend_net_switch(bend_worker *, bend_word waiter, bend_word port);

// schedule.c: runs two waiters through `bend_fork`. Each has its port in its output field.
port_pair bend_net_run_both(bend_worker *, bend_word first, bend_word second);

#endif

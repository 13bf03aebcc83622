/* The C interface to compiled Bend programs.
 *
 * Ownership: a function only borrows the values that it is given. Each value that it hands back is
 * yours, and lasts until `bend_value_free` or the end of its context. Values never change. Arrays
 * and text that it hands back come from `malloc`. A function that fails writes no output.
 *
 * Threads: any thread may use a context, but one at a time. Contexts share nothing. */
#ifndef BEND_H
#define BEND_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A heap, and the workers that run Bend code on it. */
typedef struct bend_context bend_context;

/* A value in a context. All zeroes is no value. */
typedef struct {
  uint64_t handle;
} bend_value;

/* After any failure the context can still be used. So can its values, unless the message says that
 * there was no room to keep them. */
typedef enum {
  BEND_OK = 0,
  BEND_FAULT = 1, /* the program faulted, as by dividing by zero */
  BEND_OUT_OF_MEMORY = 2,
  BEND_STACK_OVERFLOW = 3,
  BEND_BAD_ARGUMENT = 4, /* a null pointer, a freed or foreign value, a number beyond 24 bits */
  BEND_WRONG_SHAPE = 5,  /* a value is not of the kind that was asked for */
  BEND_BUSY = 6          /* another call is using the context */
} bend_status;

typedef enum {
  BEND_KIND_ERASER = 0,
  BEND_KIND_U24 = 1,
  BEND_KIND_I24 = 2,
  BEND_KIND_F24 = 3,
  BEND_KIND_TUPLE = 4,
  BEND_KIND_CONSTRUCTOR = 5, /* lists and strings too */
  BEND_KIND_FUNCTION = 6
} bend_kind;

/* The tags of the prelude's constructors. A program's header has those of its own types. */
enum {
  BEND_STRING_NIL_TAG = 0x400,
  BEND_STRING_CONS_TAG = 0x401, /* head, tail */
  BEND_LIST_NIL_TAG = 0x800,
  BEND_LIST_CONS_TAG = 0x801, /* head, tail */
  BEND_NAT_SUCC_TAG = 0xC00,  /* pred */
  BEND_NAT_ZERO_TAG = 0xC01,
  BEND_RESULT_OK_TAG = 0x1000,  /* val */
  BEND_RESULT_ERR_TAG = 0x1001, /* val */
  BEND_MAYBE_SOME_TAG = 0x1400, /* value */
  BEND_MAYBE_NONE_TAG = 0x1401,
  BEND_TREE_NODE_TAG = 0x1800, /* left, right */
  BEND_TREE_LEAF_TAG = 0x1801, /* value */
  BEND_MAP_NODE_TAG = 0x1C00,  /* value, left, right */
  BEND_MAP_LEAF_TAG = 0x1C01,
  BEND_IO_DONE_TAG = 0x2000, /* magic, expr */
  BEND_IO_CALL_TAG = 0x2001, /* magic, func, argm, cont */
  BEND_IOERROR_TYPE_TAG = 0x2400,
  BEND_IOERROR_NAME_TAG = 0x2401,
  BEND_IOERROR_INNER_TAG = 0x2402 /* value */
};

/* Contexts */

/* With 0 workers it has `BEND_THREADS` of them, or one for each core. It is never null: if the
 * context cannot work, each call on it fails and says why. */
bend_context *bend_context_new(uint32_t workers);
/* Frees its values, memory, threads and files. No call may be using it. Null is allowed. */
void bend_context_free(bend_context *cx);
/* Caps the heap and the stacks together, in place of `BEND_MEMORY`. */
bend_status bend_context_limit_memory(bend_context *cx, size_t bytes);
/* How many bytes count against that cap now. */
bend_status bend_context_memory(bend_context *cx, size_t *out);
/* The message of the last failure, or "". It lasts until the next failure. */
const char *bend_error(const bend_context *cx);
/* The same as `free`, for callers that have no C library at hand. */
void bend_free(void *memory);

/* Any value */

bend_status bend_value_kind(bend_context *cx, bend_value value, bend_kind *out);
/* Takes constant time. */
bend_status bend_value_copy(bend_context *cx, bend_value value, bend_value *out);
/* No value is allowed too. */
bend_status bend_value_free(bend_context *cx, bend_value value);
/* In Fun syntax, as a `Result:` line shows it. */
bend_status bend_value_print(bend_context *cx, bend_value value, char **out);
bend_status bend_value_apply(bend_context *cx, bend_value function, const bend_value *arguments,
                             size_t count, bend_value *out);
/* Performs an IO action, flushes its output, and gives the value that it ends with. */
bend_status bend_value_run(bend_context *cx, bend_value action, bend_value *out);

/* Numbers. A float is rounded to 16 significant bits. */

bend_status bend_value_from_u24(bend_context *cx, uint32_t number, bend_value *out);
bend_status bend_value_from_i24(bend_context *cx, int32_t number, bend_value *out);
bend_status bend_value_from_f24(bend_context *cx, float number, bend_value *out);
bend_status bend_value_to_u24(bend_context *cx, bend_value value, uint32_t *out);
bend_status bend_value_to_i24(bend_context *cx, bend_value value, int32_t *out);
bend_status bend_value_to_f24(bend_context *cx, bend_value value, float *out);
bend_status bend_value_eraser(bend_context *cx, bend_value *out);

/* Tuples have two items or more, and nest to the right: the last item asked for holds the rest. */

bend_status bend_value_from_tuple(bend_context *cx, const bend_value *items, size_t count,
                                  bend_value *out);
bend_status bend_value_to_tuple(bend_context *cx, bend_value value, bend_value *items,
                                size_t count);

/* Constructors */

/* For the prelude's tags. A program's header has a function for each of its own constructors. */
bend_status bend_value_from_constructor(bend_context *cx, uint32_t tag, const bend_value *fields,
                                        size_t count, bend_value *out);
bend_status bend_value_tag(bend_context *cx, bend_value value, uint32_t *out);
bend_status bend_value_field_count(bend_context *cx, bend_value value, size_t *out);
bend_status bend_value_field(bend_context *cx, bend_value value, size_t index, bend_value *out);

/* Lists. An array may be null if its count is 0. */

bend_status bend_value_from_list(bend_context *cx, const bend_value *items, size_t count,
                                 bend_value *out);
bend_status bend_value_from_u24_list(bend_context *cx, const uint32_t *items, size_t count,
                                     bend_value *out);
bend_status bend_value_from_i24_list(bend_context *cx, const int32_t *items, size_t count,
                                     bend_value *out);
bend_status bend_value_from_f24_list(bend_context *cx, const float *items, size_t count,
                                     bend_value *out);
/* Each item is a value to free, and so is the array. */
bend_status bend_value_to_list(bend_context *cx, bend_value value, bend_value **items,
                               size_t *count);
bend_status bend_value_to_u24_list(bend_context *cx, bend_value value, uint32_t **items,
                                   size_t *count);
bend_status bend_value_to_i24_list(bend_context *cx, bend_value value, int32_t **items,
                                   size_t *count);
bend_status bend_value_to_f24_list(bend_context *cx, bend_value value, float **items,
                                   size_t *count);

/* Strings, in UTF-8. Lengths are in bytes. */

bend_status bend_value_from_string(bend_context *cx, const char *text, size_t length,
                                   bend_value *out);
/* The text ends with a zero byte, which `length` does not count. `length` may be null. */
bend_status bend_value_to_string(bend_context *cx, bend_value value, char **text, size_t *length);

#ifdef __cplusplus
}
#endif

#endif

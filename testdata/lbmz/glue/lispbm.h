/* A stand-in for as much of LispBM's interface as lbmz_lispbm.c uses. host.c implements it. */
#ifndef STAND_IN_LISPBM_H
#define STAND_IN_LISPBM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uintptr_t lbm_uint;
typedef lbm_uint lbm_value; /* a symbol, or else a pointer */
typedef int32_t lbm_cid;

enum { ENC_SYM_NIL, ENC_SYM_TRUE, ENC_SYM_TERROR, ENC_SYM_EERROR, ENC_SYM_MERROR, SOME_NAME, SYMBOL_LIMIT };
enum { CHANNEL_SUCCESS = 1, CHANNEL_END, CHANNEL_FULL };
enum { GLOBAL_ENV_MASK = 0 };

typedef struct channel lbm_char_channel_t;
typedef bool channel_test(lbm_char_channel_t *);
typedef void channel_action(lbm_char_channel_t *);
typedef unsigned channel_count(lbm_char_channel_t *);

struct channel {
  void *state;
  lbm_value dependency;
  channel_test *more, *may_block, *comment, *channel_is_empty, *channel_is_full, *reader_is_closed;
  channel_action *reader_close, *writer_close;
  channel_count *row, *column;
  int (*peek)(lbm_char_channel_t *, unsigned, char *);
  bool (*read)(lbm_char_channel_t *, char *);
  bool (*drop)(lbm_char_channel_t *, unsigned);
  int (*write)(lbm_char_channel_t *, char);
  void (*set_comment)(lbm_char_channel_t *, bool);
};

typedef struct {
  lbm_cid id;
  char *name;
} eval_context_t;

typedef struct {
  lbm_uint size;
  void *data;
} lbm_array_header_t;

static inline bool lbm_is_symbol(lbm_value v) { return v < SYMBOL_LIMIT; }
static inline lbm_uint lbm_dec_sym(lbm_value v) { return v; }
static inline char *lbm_dec_str(lbm_value v) { return lbm_is_symbol(v) ? NULL : (char *)v; }
static inline lbm_array_header_t *lbm_dec_array_rw(lbm_value v) { return (lbm_array_header_t *)v; }

void *lbm_malloc(size_t size);
void lbm_free(void *memory);
int lbm_create_array(lbm_value *array, lbm_uint size);
lbm_value *lbm_get_global_env(void);
lbm_value lbm_env_set(lbm_value env, lbm_value name, lbm_value value);
void lbm_set_error_reason(const char *reason);
bool lbm_add_extension(const char *name, lbm_value (*function)(lbm_value *, lbm_uint));
lbm_cid lbm_load_and_eval_program_incremental(lbm_char_channel_t *channel, char *name);
eval_context_t *lbm_get_current_context(void);
void lbm_all_ctxs_iterator(void (*visit)(eval_context_t *, void *, void *), void *a, void *b);

#endif

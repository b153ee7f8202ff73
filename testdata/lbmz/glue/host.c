/* Drives lbmz_lispbm.c with a stand-in for LispBM. Each argument is a command, and prints a line:
 *
 *   run S B FILE     lbmz_run with script S and buffer B
 *   running S        lbmz_running
 *   release S        lbmz_release
 *   table FILE       lbmz_table_name
 *   read P N         process P reads up to N characters
 *   import P PATH    process P imports a file
 *   spawn            starts a process that runs no blob
 *   end P            process P ends, and its id is free again
 *   lack WHAT        the next buffer, array, binding, extension or process is refused
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lbmz_lispbm.h"

enum { PROCESSES = 4, SCRIPTS = 3, WINDOW = 1024, MAX_BLOB = 4096 };

static struct {
  bool alive;
  eval_context_t context;
  lbm_char_channel_t *channel;
} processes[PROCESSES];

static int current, buffers_held;
static char lacking[16];
static const char *error_reason;
static lbm_value environment, (*import)(lbm_value *, lbm_uint);

/* The stand-in */

static bool lacks(const char *what) {
  if (strcmp(lacking, what) != 0) return false;
  lacking[0] = 0;
  return true;
}

void *lbm_malloc(size_t size) {
  if (lacks("buffer")) return NULL;
  buffers_held++;
  return malloc(size);
}

void lbm_free(void *memory) {
  buffers_held--;
  free(memory);
}

int lbm_create_array(lbm_value *array, lbm_uint size) {
  if (lacks("array")) return 0;
  lbm_array_header_t *header = malloc(sizeof *header);
  *header = (lbm_array_header_t){size, malloc(size)};
  *array = (lbm_value)header;
  return 1;
}

lbm_value *lbm_get_global_env(void) { return &environment; }

/* An environment is just the last value that was bound. */
lbm_value lbm_env_set(lbm_value env, lbm_value name, lbm_value value) {
  assert(env == environment && name == SOME_NAME);
  return lacks("binding") ? ENC_SYM_MERROR : value;
}

void lbm_set_error_reason(const char *reason) { error_reason = reason; }

bool lbm_add_extension(const char *name, lbm_value (*function)(lbm_value *, lbm_uint)) {
  assert(strcmp(name, "import") == 0);
  if (lacks("extension")) return false;
  import = function;
  return true;
}

lbm_cid lbm_load_and_eval_program_incremental(lbm_char_channel_t *channel, char *name) {
  if (lacks("process")) return -1;
  lbm_cid id = 0;
  while (processes[id].alive) id++;
  processes[id].alive = true;
  processes[id].context = (eval_context_t){id, name};
  processes[id].channel = channel;
  return id;
}

eval_context_t *lbm_get_current_context(void) { return &processes[current].context; }

void lbm_all_ctxs_iterator(void (*visit)(eval_context_t *, void *, void *), void *a, void *b) {
  for (int i = 0; i < PROCESSES; i++) {
    if (processes[i].alive) visit(&processes[i].context, a, b);
  }
}

/* The commands */

static const uint8_t *load(const char *name, size_t *size) {
  uint8_t *blob = malloc(MAX_BLOB);
  FILE *file = fopen(name, "rb");
  *size = fread(blob, 1, MAX_BLOB, file);
  fclose(file);
  return blob;
}

static void put(char c) { fputs(c == '\n' ? "\\n" : c == 0 ? "\\0" : (char[]){c, 0}, stdout); }

/* It takes characters in both of the ways that a reader does. */
static void read_some(lbm_char_channel_t *c, int count) {
  for (char peeked, got; count > 0 && c->peek(c, 0, &peeked) == CHANNEL_SUCCESS; count--) {
    assert(count % 2 == 0 ? c->drop(c, 1) : c->read(c, &got) && got == peeked);
    put(peeked);
  }
  printf(" at %u:%u%s", c->row(c), c->column(c), c->channel_is_empty(c) && !c->more(c) ? ", the end" : "");
}

static void import_file(char *path) {
  lbm_value result = import((lbm_value[]){(lbm_value)path, SOME_NAME}, 2);
  assert(buffers_held == 0);
  if (result == ENC_SYM_TRUE) {
    lbm_array_header_t *array = lbm_dec_array_rw(environment);
    for (lbm_uint i = 0; i < array->size; i++) put(((char *)array->data)[i]);
  } else {
    fputs(result == ENC_SYM_EERROR ? error_reason : result == ENC_SYM_MERROR ? "out of memory" : "type error", stdout);
  }
}

static void obey(const char *command) {
  static lbmz_script scripts[SCRIPTS];
  static uint8_t buffers[SCRIPTS][LBMZ_BUFFER_SIZE(WINDOW)];
  char name[64];
  int i, j;
  size_t size;
  if (sscanf(command, "run %d %d %63s", &i, &j, name) == 3) {
    const uint8_t *blob = load(name, &size);
    printf("%d", (int)lbmz_run(&scripts[i], blob, size, buffers[j], sizeof buffers[j]));
  } else if (sscanf(command, "running %d", &i) == 1) {
    printf("%s", lbmz_running(&scripts[i]) ? "yes" : "no");
  } else if (sscanf(command, "release %d", &i) == 1) {
    printf("%d", lbmz_release(&scripts[i]));
  } else if (sscanf(command, "table %63s", name) == 1) {
    const uint8_t *blob = load(name, &size);
    printf("%s, for a decoder of %s", lbmz_table_name(blob, size), LBMZ_TABLE);
  } else if (sscanf(command, "read %d %d", &i, &j) == 2) {
    read_some(processes[i].channel, j);
  } else if (sscanf(command, "import %d %63s", &current, name) == 2) {
    import_file(name);
  } else if (strcmp(command, "spawn") == 0) {
    printf("%d", (int)lbm_load_and_eval_program_incremental(NULL, NULL));
  } else if (sscanf(command, "end %d", &i) == 1) {
    processes[i].alive = false;
  } else if (sscanf(command, "lack %15s", lacking) != 1) {
    abort();
  }
  putchar('\n');
}

int main(int count, char **arguments) {
  for (int i = 1; i < count; i++) obey(arguments[i]);
  return 0;
}

/* Runs .lbmz blobs in LispBM 0.38. lbmz_lispbm.h describes its use. */
#include "lbmz.h"

/* A firmware without LispBM may still compile every file in this folder. */
#ifdef __has_include
#if !__has_include("lispbm.h")
#define WITHOUT_LISPBM
#endif
#endif

#ifndef WITHOUT_LISPBM

#include <string.h>

#include "lbmz_lispbm.h"

enum { NO_PROCESS = -1 };

static char process_name[] = "lbmz";

/* The scripts that have started and are not released. LispBM gives an extension
 * no state, so this is how import finds their blobs. */
static lbmz_script *scripts;

/* A script as a channel of characters */

static lbmz_script *script_of(lbm_char_channel_t *c) { return (lbmz_script *)c->state; }

static bool never(lbm_char_channel_t *c) { return (void)c, false; }
static bool always(lbm_char_channel_t *c) { return (void)c, true; }
static void close_writer(lbm_char_channel_t *c) { (void)c; }
static int refuse_write(lbm_char_channel_t *c, char ch) { return (void)c, (void)ch, CHANNEL_FULL; }
static bool is_empty(lbm_char_channel_t *c) { return !lbmz_more(&script_of(c)->stream); }
static bool in_comment(lbm_char_channel_t *c) { return script_of(c)->in_comment; }
static void set_comment(lbm_char_channel_t *c, bool on) { script_of(c)->in_comment = on; }
static bool is_closed(lbm_char_channel_t *c) { return script_of(c)->closed; }
static void close_reader(lbm_char_channel_t *c) { script_of(c)->closed = true; }
static unsigned get_row(lbm_char_channel_t *c) { return script_of(c)->row; }
static unsigned get_column(lbm_char_channel_t *c) { return script_of(c)->column; }

static int peek_char(lbm_char_channel_t *c, unsigned n, char *result) {
  int ch = lbmz_peek(&script_of(c)->stream, n);
  if (ch < 0) return CHANNEL_END;
  *result = (char)ch;
  return CHANNEL_SUCCESS;
}

static bool read_char(lbm_char_channel_t *c, char *result) {
  lbmz_script *script = script_of(c);
  int ch = lbmz_get(&script->stream);
  if (ch < 0) return false;
  script->row += ch == '\n';
  script->column = ch == '\n' ? 1 : script->column + 1;
  *result = (char)ch;
  return true;
}

static bool drop_chars(lbm_char_channel_t *c, unsigned n) {
  for (char ch; n > 0 && read_char(c, &ch);) n--;
  return n == 0;
}

static void start_channel(lbmz_script *script, const lbmz_stream *stream) {
  script->stream = *stream;
  script->row = script->column = 1;
  script->in_comment = script->closed = false;
  /* LispBM's "more" asks whether a writer may yet add text, so it is not lbmz_more. */
  script->channel = (lbm_char_channel_t){
      .dependency = ENC_SYM_NIL, .state = script, .more = never, .may_block = never,
      .peek = peek_char, .read = read_char, .drop = drop_chars, .channel_is_empty = is_empty,
      .comment = in_comment, .set_comment = set_comment, .row = get_row, .column = get_column,
      .reader_close = close_reader, .reader_is_closed = is_closed,
      .channel_is_full = always, .write = refuse_write, .writer_close = close_writer,
  };
}

/* Scripts and their processes */

/* Returns the script that a process is running, or NULL. LispBM reuses the id
 * of a process that has ended, so the name must fit too. */
static lbmz_script *script_in(const eval_context_t *context) {
  if (context->name == NULL || strcmp(context->name, process_name) != 0) return NULL;
  lbmz_script *script = scripts;
  while (script != NULL && script->process != context->id) script = script->next;
  return script;
}

static void note_if_running(eval_context_t *context, void *script, void *running) {
  if (script_in(context) == script) *(bool *)running = true;
}

bool lbmz_running(const lbmz_script *script) {
  bool running = false;
  lbm_all_ctxs_iterator(note_if_running, (void *)script, &running);
  return running;
}

int lbmz_release(lbmz_script *script) {
  if (lbmz_running(script)) return LBMZ_ERROR_BUSY;
  lbmz_script **link = &scripts;
  while (*link != NULL && *link != script) link = &(*link)->next;
  if (*link != NULL) *link = script->next;
  return LBMZ_OK;
}

/* Imports */

static lbm_value fail(const char *reason) {
  lbm_set_error_reason(reason);
  return ENC_SYM_EERROR;
}

/* An open without a buffer gets as far as asking for one only if the blob is whole and has the file. */
static bool bundles(const lbmz_script *script, const char *path) {
  lbmz_stream file;
  return lbmz_open_import(&file, script->blob, script->size, NULL, 0, path, NULL) == LBMZ_ERROR_WINDOW;
}

/* Returns an array of the file's bytes and a NUL, or an error. */
static lbm_value unpack(const lbmz_script *script, const char *path, uint8_t *buffer, size_t buffer_size) {
  lbmz_stream file;
  uint32_t length;
  int error = lbmz_open_import(&file, script->blob, script->size, buffer, buffer_size, path, &length);
  if (error == LBMZ_ERROR_NOT_FOUND) return fail("The blob lacks this import.");
  if (error != LBMZ_OK) return fail("The blob has changed since its script started.");
  lbm_value array;
  if (!lbm_create_array(&array, length + 1)) return ENC_SYM_MERROR;
  uint8_t *bytes = (uint8_t *)lbm_dec_array_rw(array)->data;
  for (uint32_t i = 0; i < length; i++) bytes[i] = (uint8_t)lbmz_get(&file);
  bytes[length] = 0;
  return lbmz_more(&file) || lbmz_error(&file) != LBMZ_OK ? fail("This import is damaged.") : array;
}

static lbm_value import_from(const lbmz_script *script, const char *path, lbm_value name) {
  /* The script's own buffer is in use. */
  size_t buffer_size = LBMZ_BUFFER_SIZE((size_t)script->stream.window);
  uint8_t *buffer = (uint8_t *)lbm_malloc(buffer_size);
  if (buffer == NULL) return ENC_SYM_MERROR;
  lbm_value array = unpack(script, path, buffer, buffer_size);
  lbm_free(buffer);
  if (lbm_is_symbol(array)) return array;

  lbm_value *bindings = &lbm_get_global_env()[lbm_dec_sym(name) & GLOBAL_ENV_MASK];
  lbm_value extended = lbm_env_set(*bindings, name, array);
  if (lbm_is_symbol(extended)) return extended;
  *bindings = extended;
  return ENC_SYM_TRUE;
}

/* A script imports from its own blob. Any other process imports from the one blob that has the file. */
static lbm_value import(lbm_value *args, lbm_uint count) {
  const char *path = count == 2 ? lbm_dec_str(args[0]) : NULL;
  if (path == NULL || !lbm_is_symbol(args[1])) return ENC_SYM_TERROR;
  const lbmz_script *owner = script_in(lbm_get_current_context());
  if (owner != NULL) return import_from(owner, path, args[1]);
  for (const lbmz_script *script = scripts; script != NULL; script = script->next) {
    if (!bundles(script, path)) continue;
    if (owner != NULL && owner->blob != script->blob) return fail("Several blobs have this import.");
    owner = script;
  }
  return owner != NULL ? import_from(owner, path, args[1]) : fail("No blob has this import.");
}

/* Starting */

static bool is_busy(const lbmz_script *script, const uint8_t *buffer, size_t buffer_size) {
  for (const lbmz_script *other = scripts; other != NULL; other = other->next) {
    uintptr_t ours = (uintptr_t)buffer, theirs = (uintptr_t)other->stream.ring;
    bool overlap = ours < theirs + other->stream.ring_size && theirs < ours + buffer_size;
    if ((other == script || overlap) && lbmz_running(other)) return true;
  }
  return false;
}

lbm_cid lbmz_run(lbmz_script *script, const uint8_t *blob, size_t size, uint8_t *buffer, size_t buffer_size) {
  if (is_busy(script, buffer, buffer_size)) return LBMZ_ERROR_BUSY;
  lbmz_stream stream;
  int error = lbmz_open(&stream, blob, size, buffer, buffer_size);
  if (error != LBMZ_OK) return error;
  if (!lbm_add_extension("import", import)) return LBMZ_ERROR_EXTENSION;

  /* The channel must be whole before LispBM sees it, and the rest must not change unless a process starts. */
  lbmz_stream last = script->stream;
  start_channel(script, &stream);
  lbm_cid process = lbm_load_and_eval_program_incremental(&script->channel, process_name);
  if (process < 0) {
    script->stream = last;
    return LBMZ_ERROR_PROCESS;
  }
  /* Whichever script had this id has ended. */
  for (lbmz_script *other = scripts; other != NULL; other = other->next) {
    if (other->process == process) other->process = NO_PROCESS;
  }
  lbmz_release(script);
  script->blob = blob;
  script->size = size;
  script->process = process;
  script->next = scripts;
  scripts = script;
  return process;
}

#endif

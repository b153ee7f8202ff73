/* Runs .lbmz blobs in LispBM 0.38, straight from flash.
 *
 * The caller owns the state of each script, so any number of them can run at once.
 * Call these functions with the evaluator paused, or not yet running.
 */
#ifndef LBMZ_LISPBM_H
#define LBMZ_LISPBM_H

#include "lbmz.h"
#include "lispbm.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The errors of lbmz_run, besides those of lbmz_open. */
enum {
  LBMZ_ERROR_BUSY = -16,      /* a running script is using that lbmz_script or that buffer */
  LBMZ_ERROR_EXTENSION = -17, /* LispBM cannot add import: its table of extensions is full, or the name is taken */
  LBMZ_ERROR_PROCESS = -18    /* LispBM has no memory for a new process */
};

/* The state of one script. LispBM's garbage collector looks at it even after the script has
 * ended, so make it static. In any case it must not come from lbm_malloc. */
typedef struct lbmz_script {
  lbmz_stream stream; /* for lbmz_error alone; the other fields are private */
  lbm_char_channel_t channel;
  struct lbmz_script *next;
  const uint8_t *blob;
  size_t size;
  lbm_cid process;
  unsigned row, column;
  bool in_comment, closed;
} lbmz_script;

/* Verifies blob, and starts a process that reads and evaluates its script, a form at a time.
 * The arguments are those of lbmz_open. The buffer must last while the script is running, and
 * the blob until lbmz_release or until script runs another.
 *
 * It also defines (import "path" 'name), which binds name to a bundled file's bytes and a NUL.
 *
 * Returns the id of the process, or a negative error code. A call that fails disturbs no script. */
lbm_cid lbmz_run(lbmz_script *script, const uint8_t *blob, size_t size, uint8_t *buffer, size_t buffer_size);

/* Tells whether the process that lbmz_run started has yet to end, by its last form, an error or a kill. */
bool lbmz_running(const lbmz_script *script);

/* Stops import from looking in the blob of script, which may then be erased or freed.
 * Returns 0, or LBMZ_ERROR_BUSY if the script is still running. */
int lbmz_release(lbmz_script *script);

#ifdef __cplusplus
}
#endif

#endif

/* A decoder of .lbmz blobs in freestanding C99.
 *
 * It yields a character at a time, allocates nothing and has no writable
 * globals. No blob, however wrong, makes it touch memory out of bounds.
 */
#ifndef LBMZ_H
#define LBMZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The smallest buffer that a stream opens with, and so how far lbmz_peek is sure
 * to reach. 514 spans LispBM's longest string: 256 escapes between two quotes.
 * For a reader that looks less far ahead, define it for every file, 1 or more. */
#ifndef LBMZ_PEEK_REACH
#define LBMZ_PEEK_REACH 514
#endif

/* The size of the buffer for blobs that were compiled with this window. */
#define LBMZ_BUFFER_SIZE(window) ((window) > LBMZ_PEEK_REACH ? (window) : LBMZ_PEEK_REACH)

/* The name of the one code table that this decoder has, as lbmc -table takes it. */
#define LBMZ_TABLE "1"

enum {
  LBMZ_OK = 0,
  LBMZ_ERROR_MAGIC = -1,     /* not a blob */
  LBMZ_ERROR_VERSION = -2,   /* a blob from a newer version */
  LBMZ_ERROR_CORRUPT = -3,   /* truncated or damaged */
  LBMZ_ERROR_WINDOW = -4,    /* the buffer is smaller than LBMZ_BUFFER_SIZE of the blob's window */
  LBMZ_ERROR_NOT_FOUND = -5, /* the blob bundles no such import */
  LBMZ_ERROR_TABLE = -6      /* the blob needs another table than LBMZ_TABLE; lbmz_table_name tells which */
};

/* The state of one stream. Its fields are private. */
typedef struct lbmz_stream {
  const uint8_t *in, *in_end;
  uint8_t *ring; /* the last bytes decoded; the newest of them are unread */
  int32_t left;  /* bytes that an import has yet to yield; -1 for the script */
  uint16_t ring_size, head, unread;
  uint16_t window, history; /* a match reaches less far back than history, which grows to window */
  uint16_t key;             /* the symbol of what is left of a key, or 0 */
  uint16_t units, room;     /* how many more units and bytes a match may take */
  uint16_t distance, repeat;
  uint8_t unit; /* of the last symbol, if it was a match */
  uint8_t bit, method, depth;
  int8_t status;
} lbmz_stream;

/* Verifies blob and starts on its script. size is the blob's exact length.
 * The blob and the buffer at window must last as long as the stream is read.
 * Returns 0, or an error code, and then the stream is empty. */
int lbmz_open(lbmz_stream *s, const uint8_t *blob, size_t size, uint8_t *window, size_t window_size);

/* Like lbmz_open, but starts on the file of (import "path" 'name). Unless length
 * is NULL it gets the file's size; the stream never yields more than that. */
int lbmz_open_import(lbmz_stream *s, const uint8_t *blob, size_t size, uint8_t *window, size_t window_size,
                     const char *path, uint32_t *length);

/* Tells whether a character is left. */
bool lbmz_more(lbmz_stream *s);

/* Consumes and returns the next character, or -1 at the end. */
int lbmz_get(lbmz_stream *s);

/* Returns the character n places ahead without consuming it. Returns -1 past the
 * end, and for an n that is not below both window_size and 65535. */
int lbmz_peek(lbmz_stream *s, unsigned n);

/* Consumes n characters, or as many as are left. */
void lbmz_drop(lbmz_stream *s, unsigned n);

/* Returns 0, or the error that ends the stream early. After a successful open,
 * only a blob that was damaged and then given a fitting checksum has one. */
int lbmz_error(const lbmz_stream *s);

/* Returns the name of the table that blob was compiled with, "1" or "small", or
 * else "unknown". It verifies nothing, and takes no flash unless it is called. */
static inline const char *lbmz_table_name(const uint8_t *blob, size_t size) {
  int id = size > 2 && blob[0] == 0xC1 && blob[1] == 'Z' ? blob[2] & 15 : 0;
  return id == 1 ? "1" : id == 2 ? "small" : "unknown";
}

#ifdef __cplusplus
}
#endif

#endif

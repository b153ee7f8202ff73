/* Lets the Go tests drive the C decoder. Numbers are 32 bits, in the machine's order.
 *
 * Request: buffer size, most bytes to decode, whether to open an import, and then the
 *          import's path and the blob, each as a size and its bytes.
 * Reply:   what opening returned, the import's length, lbmz_error, and then the text
 *          as a size and its bytes.
 *
 * Every buffer is allocated at its exact size, so that the sanitizers see any overrun.
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "lbmz.h"

static uint32_t read_number(void) {
  uint32_t n;
  if (fread(&n, sizeof n, 1, stdin) != 1) exit(0);
  return n;
}

static void *read_bytes(uint32_t size) {
  void *bytes = malloc(size);
  if (fread(bytes, 1, size, stdin) != size) exit(1);
  return bytes;
}

/* Peeks and drops at random through s, which must hold text. If whole, nothing follows that. */
static void wander(lbmz_stream *s, const uint8_t *text, uint32_t size, bool whole, uint32_t buffer_size) {
  uint32_t reach = buffer_size < 65535 ? buffer_size : 65535;
  for (uint32_t at = 0; at < size;) {
    uint32_t ahead = rand() % 4 == 0 ? reach - 1 : (uint32_t)rand() % reach, drop = (uint32_t)rand() % 40;
    int c = lbmz_peek(s, ahead);
    assert(at + ahead < size ? c == text[at + ahead] : c == -1 || !whole);
    assert(lbmz_peek(s, reach) == -1);
    assert(lbmz_more(s) && lbmz_get(s) == text[at]);
    lbmz_drop(s, drop);
    at += 1 + drop;
  }
  assert(!whole || (!lbmz_more(s) && lbmz_get(s) == -1 && lbmz_peek(s, 0) == -1));
}

int main(void) {
  for (;;) {
    uint32_t buffer_size = read_number(), limit = read_number(), is_import = read_number();
    char *path = read_bytes(read_number());
    uint32_t blob_size = read_number(), length = 0, size = 0;
    uint8_t *blob = read_bytes(blob_size), *buffer = malloc(buffer_size), *text = malloc(limit);

    lbmz_stream s;
    int opened = is_import ? lbmz_open_import(&s, blob, blob_size, buffer, buffer_size, path, &length)
                           : lbmz_open(&s, blob, blob_size, buffer, buffer_size);
    for (int c; size < limit && (c = lbmz_get(&s)) >= 0;) text[size++] = (uint8_t)c;
    int32_t reply[] = {opened, (int32_t)length, lbmz_error(&s), (int32_t)size};

    if (opened == LBMZ_OK) {
      lbmz_open_import(&s, blob, blob_size, buffer, buffer_size, is_import ? path : NULL, NULL);
      wander(&s, text, size, size < limit, buffer_size);
    }
    fwrite(reply, sizeof reply, 1, stdout);
    fwrite(text, 1, size, stdout);
    fflush(stdout);
    free(path), free(blob), free(buffer), free(text);
  }
}

/* Prints a bundled file and the script from a blob in flash. A real firmware
 * would hand the script's characters to its Lisp reader instead. */
#include "board.h"
#include "lbmz.h"

extern const uint8_t blink_lbmz[];
extern const size_t blink_lbmz_size;

static uint8_t buffer[LBMZ_BUFFER_SIZE(WINDOW)];

/* A stream that failed to open is empty, and keeps its error. */
static bool print_stream(lbmz_stream *stream) {
  while (lbmz_more(stream)) board_put((char)lbmz_get(stream));
  return lbmz_error(stream) == LBMZ_OK;
}

int main(void) {
  lbmz_stream stream;
  lbmz_open_import(&stream, blink_lbmz, blink_lbmz_size, buffer, sizeof buffer, "banner.txt", NULL);
  bool ok = print_stream(&stream);
  if (ok) {
    lbmz_open(&stream, blink_lbmz, blink_lbmz_size, buffer, sizeof buffer);
    ok = print_stream(&stream);
  }
  for (const char *p = ok ? "\n" : "cannot read the blob\n"; *p != 0; p++) board_put(*p);
  return !ok;
}

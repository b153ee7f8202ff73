/* A decoder of .lbmz blobs in freestanding C99. lbmz.h describes its use. */
#include "lbmz.h"

#if LBMZ_PEEK_REACH < 1
#error "LBMZ_PEEK_REACH must be 1 or more"
#endif

#include "lbmz_table1.h"

enum { HEADER_SIZE = 5, CHECKSUM_SIZE = 4, RECORD_TAIL_SIZE = 9, HAS_DIRECTORY = 0x80, FORMAT = 1, LAST_TABLE_ID = 2 };
enum { MAX_MATCH = 256, MAX_DEPTH = 255, PRELUDE = ')' };
enum { FINISHED = 1 };                                                 /* a status, besides the error codes */
enum { STORED, PACKED_TEXT, PACKED_DATA };                             /* methods */
enum { END = 256, ESCAPE = 257, FIRST_MATCH = 512, FIRST_KEY = 1024 }; /* symbols */
enum { ANYWHERE, AT_OPEN, AT_HEAD, AT_WORD, AT_PART, REPEAT };         /* sources of a match */
enum { BYTES, WORDS, MARKS };                                          /* units of a match */
enum { FALLBACK = 5, AFTER_WORD = 6 };                                 /* codes */
enum { LETTER, JOINER, GAP, OPEN };                                    /* classes of bytes */

/* The mark between two bytes, by their classes. */
static const uint8_t marks[4][4] = {
    [LETTER] = {ANYWHERE, ANYWHERE, ANYWHERE, AT_OPEN},
    [JOINER] = {AT_PART, AT_PART, ANYWHERE, AT_OPEN},
    [GAP] = {AT_WORD, AT_WORD, ANYWHERE, AT_OPEN},
    [OPEN] = {AT_HEAD, AT_HEAD, ANYWHERE, AT_OPEN},
};

/* The table, in a layout that saves either flash or time. */

#ifdef SYMBOL_BITS

static unsigned traits_of(unsigned c) { return byte_traits[c < 127 ? c : 127]; }

static unsigned class_of(unsigned c) { return traits_of(c) & 3; }

static unsigned code_after(unsigned c, unsigned depth) {
  unsigned context = traits_of(c) >> 2;
  return context < CODE_COUNT ? context : contexts_by_depth[context - CODE_COUNT][depth];
}

static unsigned symbol_at(unsigned place) {
  if (place >= RUN_START) {
    if (place < RUN_START + RUN_LENGTH) return place - RUN_START + RUN_SYMBOL;
    place -= RUN_LENGTH;
  }
  unsigned bit = place * SYMBOL_BITS;
  const uint8_t *p = &packed_symbols[bit / 8];
  return (unsigned)((p[0] | (uint32_t)p[1] << 8 | (uint32_t)p[2] << 16) >> bit % 8) & ((1u << SYMBOL_BITS) - 1);
}

#else

static const uint8_t classes[256] = {
    ['-'] = JOINER, ['_'] = JOINER, ['('] = OPEN, [' '] = GAP,  ['\n'] = GAP, [')'] = GAP, ['{'] = GAP,
    ['}'] = GAP,    ['['] = GAP,    [']'] = GAP,  ['\''] = GAP, ['`'] = GAP,  [','] = GAP, ['"'] = GAP,
};

static unsigned class_of(unsigned c) { return classes[c]; }

static unsigned code_after(unsigned c, unsigned depth) { return contexts[depth][c < 127 ? c : 127]; }

static unsigned symbol_at(unsigned place) { return code_symbols[place]; }

#endif

/* Bits and codes */

/* Past the end of the input it fails the stream, and yields zeros. */
static unsigned read_bit(lbmz_stream *s) {
  if (s->in == s->in_end) {
    s->status = LBMZ_ERROR_CORRUPT;
    return 0;
  }
  unsigned bit = *s->in >> s->bit & 1u;
  s->bit = (s->bit + 1) & 7;
  s->in += s->bit == 0;
  return bit;
}

static unsigned read_bits(lbmz_stream *s, unsigned n) {
  unsigned value = 0;
  for (unsigned i = 0; i < n; i++) value |= read_bit(s) << i;
  return value;
}

/* Every code is complete, so any bits lead to a symbol. */
static unsigned read_symbol(lbmz_stream *s, unsigned code) {
  unsigned place = code_starts[code], rank = 0;
  for (const uint8_t *count = code_counts[code];; count++) {
    rank = rank << 1 | read_bit(s);
    if (rank < *count) return symbol_at(place + rank);
    rank -= *count;
    place += *count;
  }
}

static unsigned read_number(lbmz_stream *s, unsigned bucket) {
  if (bucket < 4) return bucket + 1;
  unsigned extra_bits = bucket / 2 - 1;
  return ((2 | (bucket & 1)) << extra_bits) + 1 + read_bits(s, extra_bits);
}

/* Decoding */

/* The distance is from 1 to ring_size. */
static uint8_t byte_back(const lbmz_stream *s, unsigned distance) {
  return s->ring[s->head >= distance ? s->head - distance : s->ring_size - (distance - s->head)];
}

/* Returns the distance of the n-th last mark of a kind, or one that is out of range. */
static unsigned find_mark(const lbmz_stream *s, unsigned kind, unsigned n) {
  unsigned distance = 1, after = class_of(byte_back(s, 1));
  for (; distance < s->history; distance++) {
    unsigned before = class_of(byte_back(s, distance + 1));
    if (marks[before][after] == kind && --n == 0) break;
    after = before;
  }
  return distance;
}

static void start_match(lbmz_stream *s, unsigned symbol) {
  unsigned source = symbol >> 6 & 7, distance = s->repeat;
  s->unit = symbol >> 4 & 3;
  s->units = (uint16_t)read_number(s, symbol & 15);
  s->room = MAX_MATCH;
  if (source != REPEAT) {
    distance = read_number(s, read_symbol(s, source));
    if (source != ANYWHERE) distance = find_mark(s, source, distance);
  }
  if (distance == 0 || distance >= s->history) s->status = LBMZ_ERROR_CORRUPT;
  s->distance = (uint16_t)distance;
  if (s->units > 1) s->repeat = s->distance;
}

static unsigned continue_match(lbmz_stream *s) {
  unsigned c = byte_back(s, s->distance);
  unsigned before = class_of(c), after = s->distance > 1 ? class_of(byte_back(s, s->distance - 1u)) : before;
  bool unit_ends = s->unit == WORDS ? before < GAP && after >= GAP : s->unit == BYTES || marks[before][after] != ANYWHERE;
  s->units = --s->room == 0 ? 0 : (uint16_t)(s->units - unit_ends);
  return c;
}

static unsigned continue_key(lbmz_stream *s) {
  unsigned c = key_text[s->key - FIRST_KEY];
  s->key = c & 0x80 ? 0 : (uint16_t)(s->key + 1);
  return c & 0x7F;
}

static unsigned context(const lbmz_stream *s) {
  if (s->method == PACKED_DATA) return FALLBACK;
  if (s->unit == WORDS) return AFTER_WORD;
  return code_after(byte_back(s, 1), s->depth < 2 ? s->depth : 2);
}

/* Returns the next byte or END, either of which means nothing if the stream has failed. */
static unsigned next_byte(lbmz_stream *s) {
  if (s->method == STORED) return s->in == s->in_end ? END : *s->in++;
  if (s->key == 0 && s->units == 0) {
    unsigned symbol = read_symbol(s, context(s));
    if (symbol == ESCAPE) symbol = read_symbol(s, FALLBACK);
    s->unit = BYTES;
    if (symbol <= END) return symbol;
    if (symbol >= FIRST_KEY) {
      s->key = (uint16_t)symbol;
    } else {
      start_match(s, symbol);
    }
    if (s->status != LBMZ_OK) return END;
  }
  return s->key != 0 ? continue_key(s) : continue_match(s);
}

static void push(lbmz_stream *s, unsigned c) {
  s->ring[s->head] = (uint8_t)c;
  if (++s->head == s->ring_size) s->head = 0;
  if (s->history < s->window) s->history++;
  if (c == '(' && s->depth < MAX_DEPTH) s->depth++;
  if (c == ')' && s->depth > 0) s->depth--;
}

/* Adds an unread byte to the ring, or else sets the status. */
static void decode_one(lbmz_stream *s) {
  unsigned c = next_byte(s);
  if (s->status != LBMZ_OK) return;
  if (c == END) {
    s->status = s->left > 0 ? LBMZ_ERROR_CORRUPT : FINISHED;
  } else if (s->left == 0) {
    s->status = LBMZ_ERROR_CORRUPT;
  } else {
    s->left -= s->left > 0;
    push(s, c);
    s->unread++;
  }
}

int lbmz_peek(lbmz_stream *s, unsigned n) {
  if (n >= s->ring_size) return -1;
  while (n >= s->unread && s->status == LBMZ_OK) decode_one(s);
  return n < s->unread ? byte_back(s, s->unread - n) : -1;
}

bool lbmz_more(lbmz_stream *s) { return lbmz_peek(s, 0) >= 0; }

int lbmz_get(lbmz_stream *s) {
  int c = lbmz_peek(s, 0);
  if (c >= 0) s->unread--;
  return c;
}

void lbmz_drop(lbmz_stream *s, unsigned n) {
  while (n > 0 && lbmz_get(s) >= 0) n--;
}

int lbmz_error(const lbmz_stream *s) { return s->status == FINISHED ? LBMZ_OK : s->status; }

/* Opening */

static uint32_t read_u32(const uint8_t *p) {
  return p[0] | (uint32_t)p[1] << 8 | (uint32_t)p[2] << 16 | (uint32_t)p[3] << 24;
}

static uint32_t checksum(const uint8_t *p, const uint8_t *end) {
  uint32_t crc = 0xFFFFFFFF;
  while (p != end) {
    crc ^= *p++;
    for (int i = 0; i < 8; i++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

/* Returns what follows the string at p, or NULL if it has no NUL before end. */
static const uint8_t *skip_string(const uint8_t *p, const uint8_t *end) {
  while (p != end) {
    if (*p++ == 0) return p;
  }
  return NULL;
}

static bool same_string(const uint8_t *a, const char *b) {
  for (; *a == (uint8_t)*b; a++, b++) {
    if (*a == 0) return true;
  }
  return false;
}

/* Checks the directory at s->in, and moves s past it, or to the first import named path. */
static int read_directory(lbmz_stream *s, const char *path) {
  const uint8_t *end = s->in_end, *name = skip_string(s->in, end);
  while (name != NULL && name != end && *name != 0) {
    const uint8_t *tail = skip_string(name, end);
    if (tail == NULL || end - tail < RECORD_TAIL_SIZE) return LBMZ_ERROR_CORRUPT;
    const uint8_t *data = tail + RECORD_TAIL_SIZE;
    uint32_t size = read_u32(tail + 1), packed_size = read_u32(tail + 5);
    if (*tail > PACKED_DATA || packed_size > (size_t)(end - data) || size > INT32_MAX ||
        (*tail == STORED && size != packed_size)) {
      return LBMZ_ERROR_CORRUPT;
    }
    if (path != NULL && s->left < 0 && same_string(name, path)) {
      s->method = *tail;
      s->left = (int32_t)size;
      s->in = data;
      s->in_end = data + packed_size;
    }
    name = data + packed_size;
  }
  if (name == NULL || name == end) return LBMZ_ERROR_CORRUPT;
  if (path == NULL) s->in = name + 1;
  return LBMZ_OK;
}

/* Verifies blob, and points s at the import named path, or at the script if path is NULL. */
static int find_stream(lbmz_stream *s, const uint8_t *blob, size_t size, const char *path) {
  if (size < 2 || blob[0] != 0xC1 || blob[1] != 'Z') return LBMZ_ERROR_MAGIC;
  if (size < HEADER_SIZE + CHECKSUM_SIZE) return LBMZ_ERROR_CORRUPT;
  unsigned format = blob[2] >> 4 & 7u, table = blob[2] & 15u;
  if (format > FORMAT || table > LAST_TABLE_ID) return LBMZ_ERROR_VERSION;
  s->window = (uint16_t)(blob[3] | (unsigned)blob[4] << 8);
  s->in = blob + HEADER_SIZE;
  s->in_end = blob + size - CHECKSUM_SIZE;
  s->method = PACKED_TEXT;
  if (checksum(blob, s->in_end) != read_u32(s->in_end) || format == 0 || table == 0 || s->window > 32768u ||
      ((blob[2] & HAS_DIRECTORY) && read_directory(s, path) != LBMZ_OK)) {
    return LBMZ_ERROR_CORRUPT;
  }
  if (table != TABLE_ID) return LBMZ_ERROR_TABLE;
  return path != NULL && s->left < 0 ? LBMZ_ERROR_NOT_FOUND : LBMZ_OK;
}

int lbmz_open_import(lbmz_stream *s, const uint8_t *blob, size_t size, uint8_t *window, size_t window_size,
                     const char *path, uint32_t *length) {
  /* Through a volatile pointer, so that the compiler makes no call to memset. */
  for (size_t i = 0; i < sizeof *s; i++) ((volatile uint8_t *)s)[i] = 0;
  s->left = -1;
  int error = find_stream(s, blob, size, path);
  if (error == LBMZ_OK && window_size < LBMZ_BUFFER_SIZE((size_t)s->window)) error = LBMZ_ERROR_WINDOW;
  s->status = (int8_t)error;
  if (error != LBMZ_OK) return error;
  s->ring = window;
  s->ring_size = window_size < UINT16_MAX ? (uint16_t)window_size : UINT16_MAX;
  push(s, PRELUDE);
  if (length != NULL) *length = (uint32_t)s->left;
  return LBMZ_OK;
}

int lbmz_open(lbmz_stream *s, const uint8_t *blob, size_t size, uint8_t *window, size_t window_size) {
  return lbmz_open_import(s, blob, size, window, window_size, NULL, NULL);
}

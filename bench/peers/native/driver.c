// The part that the re2c and flex scanners share: the span buffer, the checksum and the clock.
//
// Usage: scanner FILE. Each line of standard input is a number N, and gets one line in answer: the milliseconds that
// N scans of the file took or, for 0, the checksum of one scan.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// PADDING is NUL bytes after the input: the sentinel, and the two that flex wants.
enum { BATCH = 4096, PADDING = 3 };

static uint16_t kinds[BATCH];
static uint32_t starts[BATCH], ends[BATCH];
static uint16_t *stack;

// Volatile, so that the compiler must assume that a batch is read.
static void (*volatile on_batch)(size_t count);

// A full batch is handed over only when the next token comes, so UNMATCHED can always extend the last one.
#define EMIT(kind, start, end)                 \
  do {                                         \
    if (__builtin_expect(count == BATCH, 0)) { \
      on_batch(count);                         \
      count = 0;                               \
    }                                          \
    kinds[count] = (kind);                     \
    starts[count] = (start);                   \
    ends[count++] = (end);                     \
  } while (0)

#define UNMATCHED(kind, start, end)                                                                 \
  do {                                                                                              \
    if (count && kinds[count - 1] == (kind) && ends[count - 1] == (start)) ends[count - 1] = (end); \
    else EMIT(kind, start, end);                                                                    \
  } while (0)

// For `until`: where the closing text ends, or else the input. That text is `parts`, joined by the match.
static const uint8_t *past_closer(const uint8_t *match, size_t length, const char **parts) {
  size_t size = 1;
  for (const char **part = parts; *part; part++) size += strlen(*part) + length;
  char closer[size];
  strcpy(closer, *parts);
  while (*++parts) strcat(strncat(closer, (const char *)match, length), *parts);
  const char *rest = (const char *)match + length, *found = strstr(rest, closer);
  return (const uint8_t *)(found ? found + strlen(closer) : rest + strlen(rest));
}

// Returns the number of tokens in the last batch, which it has not handed over.
static size_t scan(uint8_t *input, size_t length);

static size_t total;
static uint32_t hash;

static void mix(uint32_t word) {
  uint32_t product = (hash ^ word) * 0x9e3779b1u;
  hash = product ^ (product >> 15);
}

static void sum_batch(size_t count) {
  total += count;
  for (size_t i = 0; i < count; i++) mix(kinds[i]), mix(starts[i]), mix(ends[i]);
}

static void count_batch(size_t count) { total += count; }

static double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!file || fseek(file, 0, SEEK_END)) return perror("scanner"), 1;
  size_t length = ftell(file);
  rewind(file);
  uint8_t *input = calloc(length + PADDING, 1);
  // A push takes at least a byte, unless it peeks, so with this much room the stack needs no bounds check.
  stack = calloc(16 * (length + 1), sizeof *stack);
  if (!input || !stack || fread(input, 1, length, file) != length) return perror("scanner"), 1;

  for (int times; scanf("%d", &times) == 1; fflush(stdout)) {
    total = hash = 0;
    on_batch = times ? count_batch : sum_batch;
    double start = now_ms();
    for (int i = 0; i < (times ? times : 1); i++) on_batch(scan(input, length));
    if (times) printf("%f\n", now_ms() - start);
    else printf("%zu tokens, hash %u\n", total, hash);
  }
  return 0;
}

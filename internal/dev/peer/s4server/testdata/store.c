/* Reads the file that store.go writes. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "server.h"

static struct package *packages;
static size_t package_count;
static char *cursor;

static size_t read_count(void) {
  size_t count = strtoull(cursor, &cursor, 10);
  cursor++;
  return count;
}

static struct field read_field(void) {
  struct field field;
  field.size = read_count();
  field.bytes = cursor;
  cursor += field.size + 1;
  return field;
}

static void read_payload(struct payload *payload) {
  payload->declaration_count = read_count();
  payload->declarations = calloc(payload->declaration_count, sizeof(struct Namespace));
  for (size_t i = 0; i < payload->declaration_count; i++) {
    payload->declarations[i].id = read_field().bytes;
    payload->declarations[i].ns = read_field().bytes;
  }
  payload->xml = read_field();
  payload->part_count = read_count();
  payload->parts = calloc(2 * payload->part_count, sizeof(struct field));
  for (size_t i = 0; i < 2 * payload->part_count; i++)
    payload->parts[i] = read_field();
}

void load_store(const char *path) {
  struct stat status;
  int file = open(path, O_RDONLY);
  if (file < 0 || fstat(file, &status)) {
    perror(path);
    exit(1);
  }
  cursor = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
  if (cursor == MAP_FAILED) {
    perror(path);
    exit(1);
  }
  package_count = read_count();
  packages = calloc(package_count, sizeof(struct package));
  for (size_t i = 0; i < package_count; i++) {
    packages[i].aoid = read_field().bytes;
    read_payload(&packages[i].plain);
    read_payload(&packages[i].with_records);
    read_payload(&packages[i].evidence);
  }
}

const struct package *find_package(const char *aoid) {
  for (size_t i = 0; i < package_count; i++)
    if (!strcmp(packages[i].aoid, aoid))
      return &packages[i];
  return NULL;
}

#include "soapH.h"

/* A field points into the store. A zero byte follows it. */
struct field {
  char *bytes;
  size_t size;
};

/* A payload is what follows the Result in an answer. */
struct payload {
  size_t declaration_count;
  struct Namespace *declarations; /* for the envelope */
  struct field xml;
  size_t part_count;
  struct field *parts; /* a Content-ID and its content, in turn */
};

struct package {
  char *aoid;
  struct payload plain;
  struct payload with_records; /* empty if IncludeERS changes nothing */
  struct payload evidence;     /* empty if there is no record */
};

extern int uses_mtom;

void load_store(const char *path);
const struct package *find_package(const char *aoid);

/* Usage: server STORE MTOM DIE_AFTER
 *
 * Prints its port, and serves until its standard input ends. Each connection carries one request,
 * whose bytes are copied to the file request-N in the current directory. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

#include "S4.nsmap"
#include "server.h"

int uses_mtom;

static int die_after;
static atomic_int request_count;
static size_t (*receive_bytes)(struct soap *, char *, size_t);
static int (*send_header)(struct soap *, const char *, const char *);
static int (*send_bytes)(struct soap *, const char *, size_t);

struct connection {
  int number; /* of its request; 0 until a byte has come */
  FILE *log;
  size_t sent;
  size_t content_length; /* of its answer */
};

static size_t receive_and_log(struct soap *soap, char *buffer, size_t size) {
  struct connection *connection = soap->user;
  size_t received = receive_bytes(soap, buffer, size);
  if (!received)
    return 0;
  if (!connection->number) {
    char name[32];
    connection->number = ++request_count;
    snprintf(name, sizeof name, "request-%09d", connection->number);
    connection->log = fopen(name, "w");
  }
  if (!connection->log || fwrite(buffer, received, 1, connection->log) != 1 || fflush(connection->log)) {
    perror("logging a request");
    _exit(1);
  }
  return received;
}

static int note_length(struct soap *soap, const char *name, const char *value) {
  struct connection *connection = soap->user;
  if (name && !strcmp(name, "Content-Length"))
    connection->content_length = strtoull(value, NULL, 10);
  return send_header(soap, name, value);
}

/* gSOAP buffers the HTTP header, so the length is known before the first byte is sent. The cut is past
 * the header, as the declarations on the envelope alone are over twice as long. */
static int send_or_die(struct soap *soap, const char *bytes, size_t size) {
  struct connection *connection = soap->user;
  size_t half = connection->content_length / 2;
  int is_last = die_after && connection->number == die_after;
  if (is_last && connection->sent + size > half) {
    send_bytes(soap, bytes, half - connection->sent);
    _exit(0);
  }
  connection->sent += size;
  return send_bytes(soap, bytes, size);
}

static void *serve(void *context) {
  struct soap *soap = context;
  struct connection connection = {0};
  soap->user = &connection;
  soap_serve(soap);
  soap_end(soap);
  soap_free(soap);
  if (connection.log)
    fclose(connection.log);
  return NULL;
}

/* The input also ends when the test is killed, so no server is left behind. */
static void *exit_at_end_of_input(void *unused) {
  while (getchar() != EOF)
    ;
  _exit(0);
}

static void start_thread(void *(*run)(void *), void *argument) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, run, argument)) {
    fputs("cannot start a thread\n", stderr);
    _exit(1);
  }
  pthread_detach(thread);
}

int main(int count, char **arguments) {
  if (count != 4)
    return 2;
  load_store(arguments[1]);
  uses_mtom = !strcmp(arguments[2], "true");
  die_after = atoi(arguments[3]);
  signal(SIGPIPE, SIG_IGN);

  struct soap *soap = soap_new1(SOAP_XML_STRICT | SOAP_C_UTFSTRING);
  soap_set_namespaces(soap, namespaces);
  receive_bytes = soap->frecv;
  send_bytes = soap->fsend;
  send_header = soap->fposthdr;
  soap->fposthdr = note_length;
  soap->frecv = receive_and_log;
  soap->fsend = send_or_die;
  if (!soap_valid_socket(soap_bind(soap, "127.0.0.1", 0, 128))) {
    soap_print_fault(soap, stderr);
    return 1;
  }
  struct sockaddr_in address;
  socklen_t size = sizeof address;
  getsockname(soap->master, (struct sockaddr *)&address, &size);
  printf("%d\n", ntohs(address.sin_port));
  fflush(stdout);

  start_thread(exit_at_end_of_input, NULL);
  while (soap_valid_socket(soap_accept(soap))) {
    start_thread(serve, soap_copy(soap));
    soap->socket = SOAP_INVALID_SOCKET; /* the copy owns it */
  }
  soap_print_fault(soap, stderr);
  return 1;
}

/* ArchiveRetrieval and ArchiveEvidence, as in TR-03125 annex E §3.3 and §3.4. The build defines API as their namespace. */
#include "server.h"

/* gSOAP also reads SOAP 1.2, which the WSDL does not bind. */
#define SOAP_1_1 1

#define MAJOR(code) API "/resultmajor#" code
#define MINOR(code) API "/resultminor/" code

static struct _dss__Result *new_result(struct soap *soap, char *major, char *minor, char *message) {
  struct _dss__Result *result = soap_new__dss__Result(soap, 1);
  result->ResultMajor = major;
  result->ResultMinor = minor;
  if (message) {
    result->ResultMessage = soap_new_dss__InternationalStringType(soap, 1);
    result->ResultMessage->__item = message;
    result->ResultMessage->xml__lang = "en";
  }
  return result;
}

/* Returns the package that a request names. Where it returns NULL, the result says why. */
static const struct package *look_up(struct soap *soap, char *aoid, int version_count, char **versions,
                                     struct _dss__Result **result) {
  if (uses_mtom) {
    soap->omode |= SOAP_ENC_MTOM;
    soap_set_mime(soap, NULL, NULL);
  }
  const struct package *package = find_package(aoid);
  if (!package) {
    *result = new_result(soap, MAJOR("error"), MINOR("arl/unknownAOID"), "The archive has no object with this AOID.");
    return NULL;
  }
  /* A product would send the last version alone, and a test might not notice the loss. */
  int wants_all = version_count == 1 && versions[0] && !strcmp(versions[0], "all");
  if (!wants_all) {
    *result = new_result(soap, MAJOR("error"), MINOR("arl/notSupported"), "This server needs the VersionID all.");
    return NULL;
  }
  *result = new_result(soap, MAJOR("ok"), NULL, NULL);
  return package;
}

/* Hands gSOAP the declarations and parts of a payload, and returns its XML. */
static char *attach(struct soap *soap, const struct payload *payload) {
  size_t own = 0;
  while (namespaces[own].id)
    own++;
  size_t size = (own + payload->declaration_count + 1) * sizeof(struct Namespace);
  struct Namespace *table = memset(soap_malloc(soap, size), 0, size);
  memcpy(table, namespaces, own * sizeof(struct Namespace));
  memcpy(table + own, payload->declarations, payload->declaration_count * sizeof(struct Namespace));
  soap_set_namespaces(soap, table);

  for (size_t i = 0; i < payload->part_count; i++) {
    struct field id = payload->parts[2 * i];
    struct field content = payload->parts[2 * i + 1];
    soap_set_mime_attachment(soap, content.bytes, content.size, SOAP_MIME_BINARY, "application/octet-stream", id.bytes,
                             NULL, NULL);
  }
  return payload->xml.bytes;
}

int __tr__ArchiveRetrieval(struct soap *soap, struct _tr__ArchiveRetrievalRequest *request,
                           struct _tr__ArchiveRetrievalResponse *response) {
  if (soap->version != SOAP_1_1)
    return SOAP_VERSIONMISMATCH;
  if (!request)
    return soap_sender_fault(soap, "the body holds no ArchiveRetrievalRequest", NULL);
  response->RequestID = request->RequestID;
  response->Profile = API;
  const struct package *package =
      look_up(soap, request->AOID, request->__sizeVersionID, request->VersionID, &response->dss__Result);
  if (!package)
    return SOAP_OK;
  int wants_records = request->dss__OptionalInputs && request->dss__OptionalInputs->tr__IncludeERS;
  if (wants_records && package->with_records.xml.size)
    response->__literal = attach(soap, &package->with_records);
  else
    response->__literal = attach(soap, &package->plain);
  return SOAP_OK;
}

int __tr__ArchiveEvidence(struct soap *soap, struct _tr__ArchiveEvidenceRequest *request,
                          struct _tr__ArchiveEvidenceResponse *response) {
  if (soap->version != SOAP_1_1)
    return SOAP_VERSIONMISMATCH;
  if (!request)
    return soap_sender_fault(soap, "the body holds no ArchiveEvidenceRequest", NULL);
  response->RequestID = request->RequestID;
  response->Profile = API;
  const struct package *package =
      look_up(soap, request->AOID, request->__sizeVersionID, request->VersionID, &response->dss__Result);
  if (!package)
    return SOAP_OK;
  if (package->evidence.xml.size)
    response->__literal = attach(soap, &package->evidence);
  else
    response->dss__Result = new_result(soap, MAJOR("warning"), MINOR("arl/requestOnlyPartlySuccessfulWarning"),
                                       "The archive has no evidence record for this object.");
  return SOAP_OK;
}

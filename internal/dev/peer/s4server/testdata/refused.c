/* The operations that the server does not offer. Their types differ between the API versions, and are not needed. */
#include "stdsoap2.h"

#define REFUSE(operation) \
  int __tr__##operation(struct soap *soap, void *request, void *response) { \
    return soap_sender_fault(soap, "this server does not offer " #operation, NULL); \
  }

REFUSE(RetrieveInfo)
REFUSE(ArchiveSubmission)
REFUSE(ArchiveUpdate)
REFUSE(ArchiveDeletion)
REFUSE(ArchiveData)
REFUSE(ArchiveTrace)
REFUSE(Verify)

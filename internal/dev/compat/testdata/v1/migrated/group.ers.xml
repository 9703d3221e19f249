<?xml version="1.0" encoding="UTF-8"?>
<EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
  <ArchiveTimeStampSequence>
    <ArchiveTimeStampChain Order="1">
      <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
      <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
      <ArchiveTimeStamp Order="1">
        <HashTree>
          <Sequence Order="1">
            <DigestValue>PiPoFgA5WUoziU9lZOGxNIu9egCI1CxKy3PurtWcAJ0=</DigestValue>
            <DigestValue>ypeBEsobvcr6wjGzmiPcTaeG7/gUfE5yuYB3ha/uSLs=</DigestValue>
          </Sequence>
          <Sequence Order="2">
            <DigestValue>lm94THLANGkReRmIcEpX1S+robzj91q9qf7nZiuz5/Q=</DigestValue>
          </Sequence>
          <Sequence Order="3">
            <DigestValue>n8mDswIJKOMsGoDGtU+/kueuD+RBeVuz4ua81YZXBdg=</DigestValue>
          </Sequence>
        </HashTree>
        <TimeStamp>
          <TimeStampToken Type="RFC3161">MIIFEAYJKoZIhvcNAQcCoIIFATCCBP0CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCB8VdMSz3Nm6nKqt952Q0UwnOSMHh0lR7OVSMgQifh6VAINAKwJHrcZBb3ffDBtExgPMjAxMDAxMDEwMDAwMDBaoIIDKTCCAY4wggEzoAMCAQICDCoSi48rrjGHdRmGVzAKBggqhkjOPQQDAjAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QwIBcNMDAwMTAxMDAwMDAwWhgPMjIwMDAxMDEwMDAwMDBaMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdDBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABIz+v71Yn3PKWVBc7oLkAQJiauqoN54d/XdJHEUxpsFNxcX9ZoOjyT5gwNAMI90MXCD4q9QAFFTZOf7FCIVRApGjYzBhMB0GA1UdDgQWBBSESFwQrykxBlmAuXJXZUw6KOXBwDAfBgNVHSMEGDAWgBSESFwQrykxBlmAuXJXZUw6KOXBwDAPBgNVHRMBAf8EBTADAQH/MA4GA1UdDwEB/wQEAwIBBjAKBggqhkjOPQQDAgNJADBGAiEA8iWcKA7kkZM/cE6oNIOE6AcTQXC+Yzt0kGn6rpPuXMECIQDQJCHCS4RMPC68y+p6Qpjpgs4qIFarvI3wliHX2ROyrjCCAZMwggE6oAMCAQICDQDi6FSoPAjaFwZciekwCgYIKoZIzj0EAwIwFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290MCAXDTAwMDEwMTAwMDAwMFoYDzIxNTAwMTAxMDAwMDAwWjAWMRQwEgYDVQQDDAtFeGFtcGxlIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABITTqSIwxHRFcUXkApJDngCbpp0DWGM8HE2AE5FkfzBkyzN6gGng5e5PDl3vmNl7bul+QoR3HJzSGaSNqnW/K6CjajBoMB0GA1UdDgQWBBTJzreYJ561EH0aJvq0ahl2FQ9r2jAfBgNVHSMEGDAWgBSESFwQrykxBlmAuXJXZUw6KOXBwDAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDRwAwRAIgVNRpj46q7wKmJlKxGHiRzI0pZnvxFC1e6pZVuQ7dS20CIGHtaCWRRvAHf9wJS9jvAdGE/7XqlCGDMVU5v0XnilXbMYIBSjCCAUYCAQEwKDAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QCDQDi6FSoPAjaFwZciekwCwYJYIZIAWUDBAIBoIG0MBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQgu/51LsQlj6Yoy9eoNHhSu3fuy+joWlaslJLj/+6/TT4wZQYLKoZIhvcNAQkQAi8xVjBUMFIwUAQgSObrMDvaSLI+GvKmjTGaMILN3nukgVpNe9N6POBD1pwwLDAbpBkwFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290Ag0A4uhUqDwI2hcGXInpMAoGCCqGSM49BAMCBEcwRQIgFMuaHTdQLaOXIGjknUtx+O5yC7gVpWiWugsWIcCCSVsCIQDc6T15ubxmgBOdupxQjYyuPJL7TX0nDAR9DGgiBoydXw==</TimeStampToken>
        </TimeStamp>
      </ArchiveTimeStamp>
    </ArchiveTimeStampChain>
  </ArchiveTimeStampSequence>
</EvidenceRecord>

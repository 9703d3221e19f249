<?xml version="1.0" encoding="UTF-8"?>
<EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
  <SupportingInformationList><SupportingInformation Type="note"><n xmlns="urn:example">kept</n></SupportingInformation></SupportingInformationList>
  <ArchiveTimeStampSequence>
    <ArchiveTimeStampChain Order="1">
      <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
      <CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments"/>
      <ArchiveTimeStamp Order="1">
        <HashTree>
          <Sequence Order="1">
            <DigestValue>Om6weQ85rIfJTzhWst0sXREOaBFgImGpqSPTuyOtyLc=</DigestValue>
          </Sequence>
          <Sequence Order="2">
            <DigestValue>lm94THLANGkReRmIcEpX1S+robzj91q9qf7nZiuz5/Q=</DigestValue>
          </Sequence>
          <Sequence Order="3">
            <DigestValue>n8mDswIJKOMsGoDGtU+/kueuD+RBeVuz4ua81YZXBdg=</DigestValue>
          </Sequence>
        </HashTree>
        <TimeStamp>
          <TimeStampToken Type="RFC3161">MIIFEQYJKoZIhvcNAQcCoIIFAjCCBP4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCDM+cbpwhqrjiKCTxEdKrCmcZFBNYFwa7Lgccq9FTEZbAINAPIqDPpRirSh0r92ZhgPMjAxMDAxMDEwMDAwMDBaoIIDKTCCAY4wggEzoAMCAQICDCoSi48rrjGHdRmGVzAKBggqhkjOPQQDAjAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QwIBcNMDAwMTAxMDAwMDAwWhgPMjIwMDAxMDEwMDAwMDBaMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdDBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABIz+v71Yn3PKWVBc7oLkAQJiauqoN54d/XdJHEUxpsFNxcX9ZoOjyT5gwNAMI90MXCD4q9QAFFTZOf7FCIVRApGjYzBhMB0GA1UdDgQWBBSESFwQrykxBlmAuXJXZUw6KOXBwDAfBgNVHSMEGDAWgBSESFwQrykxBlmAuXJXZUw6KOXBwDAPBgNVHRMBAf8EBTADAQH/MA4GA1UdDwEB/wQEAwIBBjAKBggqhkjOPQQDAgNJADBGAiEA8iWcKA7kkZM/cE6oNIOE6AcTQXC+Yzt0kGn6rpPuXMECIQDQJCHCS4RMPC68y+p6Qpjpgs4qIFarvI3wliHX2ROyrjCCAZMwggE6oAMCAQICDQDi6FSoPAjaFwZciekwCgYIKoZIzj0EAwIwFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290MCAXDTAwMDEwMTAwMDAwMFoYDzIxNTAwMTAxMDAwMDAwWjAWMRQwEgYDVQQDDAtFeGFtcGxlIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABITTqSIwxHRFcUXkApJDngCbpp0DWGM8HE2AE5FkfzBkyzN6gGng5e5PDl3vmNl7bul+QoR3HJzSGaSNqnW/K6CjajBoMB0GA1UdDgQWBBTJzreYJ561EH0aJvq0ahl2FQ9r2jAfBgNVHSMEGDAWgBSESFwQrykxBlmAuXJXZUw6KOXBwDAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDRwAwRAIgVNRpj46q7wKmJlKxGHiRzI0pZnvxFC1e6pZVuQ7dS20CIGHtaCWRRvAHf9wJS9jvAdGE/7XqlCGDMVU5v0XnilXbMYIBSzCCAUcCAQEwKDAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QCDQDi6FSoPAjaFwZciekwCwYJYIZIAWUDBAIBoIG0MBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQgTMcO/lcBjkDMjXB8xRTrnViVM4QsP9cnC6QujF3wanowZQYLKoZIhvcNAQkQAi8xVjBUMFIwUAQgSObrMDvaSLI+GvKmjTGaMILN3nukgVpNe9N6POBD1pwwLDAbpBkwFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290Ag0A4uhUqDwI2hcGXInpMAoGCCqGSM49BAMCBEgwRgIhAMEhBsXZvkZJtG2NTU/iPpaVWHYYGEi9gaCJGlHTXpLaAiEAsZClVMV1+JB7+/f0xZsYU+aPua5V40yD3crJ8S+NGlg=</TimeStampToken>
        </TimeStamp>
      </ArchiveTimeStamp>
    </ArchiveTimeStampChain>
  </ArchiveTimeStampSequence>
</EvidenceRecord>

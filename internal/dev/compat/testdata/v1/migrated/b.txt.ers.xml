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
          </Sequence>
          <Sequence Order="2">
            <DigestValue>lm94THLANGkReRmIcEpX1S+robzj91q9qf7nZiuz5/Q=</DigestValue>
          </Sequence>
          <Sequence Order="3">
            <DigestValue>n8mDswIJKOMsGoDGtU+/kueuD+RBeVuz4ua81YZXBdg=</DigestValue>
          </Sequence>
        </HashTree>
        <TimeStamp>
          <TimeStampToken Type="RFC3161">MIIFDwYJKoZIhvcNAQcCoIIFADCCBPwCAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCB8aWeBCEpOksgbYY9ieiwGuTeCPHUKAIBqgr1Q8IOd/wIMQ7ORz3hc5WpzQ81TGA8yMDEwMDEwMTAwMDAwMFqgggMpMIIBjjCCATOgAwIBAgIMKhKLjyuuMYd1GYZXMAoGCCqGSM49BAMCMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdDAgFw0wMDAxMDEwMDAwMDBaGA8yMjAwMDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEjP6/vVifc8pZUFzuguQBAmJq6qg3nh39d0kcRTGmwU3Fxf1mg6PJPmDA0Awj3QxcIPir1AAUVNk5/sUIhVECkaNjMGEwHQYDVR0OBBYEFIRIXBCvKTEGWYC5cldlTDoo5cHAMB8GA1UdIwQYMBaAFIRIXBCvKTEGWYC5cldlTDoo5cHAMA8GA1UdEwEB/wQFMAMBAf8wDgYDVR0PAQH/BAQDAgEGMAoGCCqGSM49BAMCA0kAMEYCIQDyJZwoDuSRkz9wTqg0g4ToBxNBcL5jO3SQafquk+5cwQIhANAkIcJLhEw8LrzL6npCmOmCziogVqu8jfCWIdfZE7KuMIIBkzCCATqgAwIBAgINAOLoVKg8CNoXBlyJ6TAKBggqhkjOPQQDAjAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QwIBcNMDAwMTAxMDAwMDAwWhgPMjE1MDAxMDEwMDAwMDBaMBYxFDASBgNVBAMMC0V4YW1wbGUgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEhNOpIjDEdEVxReQCkkOeAJumnQNYYzwcTYATkWR/MGTLM3qAaeDl7k8OXe+Y2Xtu6X5ChHccnNIZpI2qdb8roKNqMGgwHQYDVR0OBBYEFMnOt5gnnrUQfRom+rRqGXYVD2vaMB8GA1UdIwQYMBaAFIRIXBCvKTEGWYC5cldlTDoo5cHAMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNHADBEAiBU1GmPjqrvAqYmUrEYeJHMjSlme/EULV7qllW5Dt1LbQIgYe1oJZFG8Ad/3AlL2O8B0YT/teqUIYMxVTm/ReeKVdsxggFKMIIBRgIBATAoMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdAINAOLoVKg8CNoXBlyJ6TALBglghkgBZQMEAgGggbQwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCCTNi5zmXvA6tr5v+VJUSv3C9DqA2QVsMCMtF7XIvGcJjBlBgsqhkiG9w0BCRACLzFWMFQwUjBQBCBI5uswO9pIsj4a8qaNMZowgs3ee6SBWk1703o84EPWnDAsMBukGTAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QCDQDi6FSoPAjaFwZciekwCgYIKoZIzj0EAwIERzBFAiEA3peIQUqSBPeI04V5+x+nKi9IQaqaIFX5SSpL3+o4nS4CIGDAPFDrCgOe2oLXGLHCystI0Aic9BxwdFzemONds9pz</TimeStampToken>
        </TimeStamp>
      </ArchiveTimeStamp>
    </ArchiveTimeStampChain>
  </ArchiveTimeStampSequence>
</EvidenceRecord>

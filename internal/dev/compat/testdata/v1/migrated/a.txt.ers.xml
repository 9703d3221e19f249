<?xml version="1.0" encoding="UTF-8"?>
<EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
  <ArchiveTimeStampSequence>
    <ArchiveTimeStampChain Order="1">
      <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
      <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
      <ArchiveTimeStamp Order="1">
        <HashTree>
          <Sequence Order="1">
            <DigestValue>ypeBEsobvcr6wjGzmiPcTaeG7/gUfE5yuYB3ha/uSLs=</DigestValue>
          </Sequence>
          <Sequence Order="2">
            <DigestValue>EKfBtxe7Fcv4Q+Y81iEInzzIKttm1TlR9oNW0FLAu4k=</DigestValue>
          </Sequence>
        </HashTree>
        <TimeStamp>
          <TimeStampToken Type="RFC3161">MIIFDgYJKoZIhvcNAQcCoIIE/zCCBPsCAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCCqPc/tH/sAbtqYhQmchRUhoO14k1QT6dR7ALhGtxEb3AIMZe1EFDSXsQiOGvt2GA8yMDEwMDEwMTAwMDAwMFqgggMpMIIBjjCCATOgAwIBAgIMKhKLjyuuMYd1GYZXMAoGCCqGSM49BAMCMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdDAgFw0wMDAxMDEwMDAwMDBaGA8yMjAwMDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRXhhbXBsZSBSb290MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEjP6/vVifc8pZUFzuguQBAmJq6qg3nh39d0kcRTGmwU3Fxf1mg6PJPmDA0Awj3QxcIPir1AAUVNk5/sUIhVECkaNjMGEwHQYDVR0OBBYEFIRIXBCvKTEGWYC5cldlTDoo5cHAMB8GA1UdIwQYMBaAFIRIXBCvKTEGWYC5cldlTDoo5cHAMA8GA1UdEwEB/wQFMAMBAf8wDgYDVR0PAQH/BAQDAgEGMAoGCCqGSM49BAMCA0kAMEYCIQDyJZwoDuSRkz9wTqg0g4ToBxNBcL5jO3SQafquk+5cwQIhANAkIcJLhEw8LrzL6npCmOmCziogVqu8jfCWIdfZE7KuMIIBkzCCATqgAwIBAgINAOLoVKg8CNoXBlyJ6TAKBggqhkjOPQQDAjAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QwIBcNMDAwMTAxMDAwMDAwWhgPMjE1MDAxMDEwMDAwMDBaMBYxFDASBgNVBAMMC0V4YW1wbGUgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEhNOpIjDEdEVxReQCkkOeAJumnQNYYzwcTYATkWR/MGTLM3qAaeDl7k8OXe+Y2Xtu6X5ChHccnNIZpI2qdb8roKNqMGgwHQYDVR0OBBYEFMnOt5gnnrUQfRom+rRqGXYVD2vaMB8GA1UdIwQYMBaAFIRIXBCvKTEGWYC5cldlTDoo5cHAMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNHADBEAiBU1GmPjqrvAqYmUrEYeJHMjSlme/EULV7qllW5Dt1LbQIgYe1oJZFG8Ad/3AlL2O8B0YT/teqUIYMxVTm/ReeKVdsxggFJMIIBRQIBATAoMBcxFTATBgNVBAMMDEV4YW1wbGUgUm9vdAINAOLoVKg8CNoXBlyJ6TALBglghkgBZQMEAgGggbQwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCChAk2tEhJ9XsZewfKfZJ2ir0iFmhD1K1AK999uE2vyuzBlBgsqhkiG9w0BCRACLzFWMFQwUjBQBCBI5uswO9pIsj4a8qaNMZowgs3ee6SBWk1703o84EPWnDAsMBukGTAXMRUwEwYDVQQDDAxFeGFtcGxlIFJvb3QCDQDi6FSoPAjaFwZciekwCgYIKoZIzj0EAwIERjBEAiAsYuzA1DOmlmbfvSl8/nEwNXYlCs5r7t5FXFbNi01k9QIgetnh8Y2llNexbq4MMWWDtq4dbg0pvnRAszikFty2Gjs=</TimeStampToken>
        </TimeStamp>
      </ArchiveTimeStamp>
    </ArchiveTimeStampChain>
  </ArchiveTimeStampSequence>
</EvidenceRecord>

<?xml version="1.0" encoding="UTF-8"?>
<EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
<ArchiveTimeStampSequence><ArchiveTimeStampChain Order="1">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="XMLENTRUST"><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></ds:CanonicalizationMethod><ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"></ds:SignatureMethod><ds:Reference URI="#Info"><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>1Hb8G0kwa4Ufz5Sha59vdP3VzT8gRwxADbbzfZaZQeg=</ds:DigestValue></ds:Reference></ds:SignedInfo><ds:SignatureValue>UPtbYt7cfmNvQ0JdI7NRptJAo+Z1HQI6lIwzTJNFgKu9gjdRZegJDu0nugwMcjfNiQeC5UI2nOCregOyfY28yXgxscIWFgG8psxdfXKNnx9/M1y57tVeXAc13T+PIjItXADwIqavlnTNWOT2FbXqmNIpj3shLbmR/6WkXz0uX1EEDPil6fccNsXf/UUxd1yC5eSnbmxBFialNjP7za4q04Z/00bj0u4rnAdix9kSGR3vM9M0//hjqNB9bYqA5m+H8uR+RinUhH7g2y5Rgl4+Movd1MJApHOiXFBbD9P8glqqWa3QMCZIBXrFDH5Jdyr4xJTGqPj1h1jVgP8VGHH2yw==</ds:SignatureValue><ds:KeyInfo><ds:X509Data><ds:X509Certificate>MIICWzCCAgGgAwIBAgINAJN9WBKUeBPYriEHDzAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAeFw05OTAxMDEwMDAwMDBaFw0yMzAxMDEwMDAwMDBaMBUxEzARBgNVBAMMClZlY3RvciBUU0EwggEiMA0GCSqGSIb3DQEBAQUAA4IBDwAwggEKAoIBAQDRWhSiLQX9+g6L+h53PPjNE3Wr48y8jyheDllRKp1ijHn+wSrY+P/ARO0R8A6g9mo5TXrtcfwRPM8ciDixziOgR9VR9avJo9TuZMJ5+SmpfyvBBrxWEQslgQ5yYO61k0rlupZzEyG5+u+CbJpNb9UZmY4QgGaq7WIFuVwcl+NBzdwhWrZpn4OAZPaTph3w7fw2Hzn0K3GoIBc5Rh5f4U7N+ncPJw74/Uhv9keWUZ3jIk4OIb+1E7+qhOlHVkc8lN9XqMl2RDgGDS/R0MAvGjazhvVv38NGMxzQa4EzNuheEH7LO7HaLM3cCWIqffTNMWFLU2FXPFO2Kc++OKyJXIbxAgMBAAGjajBoMB0GA1UdDgQWBBQ60lTFfn5yRwOk3iItlK0YjnDVdzAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAN+DWp8cKJUX/2Wsv0drGBBTFEUB2pS1gGzMYOgdLeEtAiAa0g0BVOj1ZkEzybyAhDeIIQp7Aa+5LzHvsEMtR7C0sQ==</ds:X509Certificate></ds:X509Data></ds:KeyInfo><ds:Object Id="Info"><ts:TimeStampInfo xmlns:ts="http://www.entrust.com/schemas/timestamp-protocol-20020207"><ts:Policy id="urn:oid:2.999.4998.2"></ts:Policy><ts:Digest><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>u8JVQJnG1ND0Eq00+w9pCE02gnAp7jQzXdDq4ou6Wk0=</ds:DigestValue></ts:Digest><ts:SerialNumber>1</ts:SerialNumber><ts:CreationTime>2021-03-01T00:00:00Z</ts:CreationTime></ts:TimeStampInfo></ds:Object></ds:Signature></TimeStampToken>
<CryptographicInformationList>
<CryptographicInformation Order="1" Type="CRL">MIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64Q==</CryptographicInformation>
</CryptographicInformationList>
</TimeStamp>
</ArchiveTimeStamp>
<ArchiveTimeStamp Order="2">
<HashTree>
<Sequence Order="1">
<DigestValue>1VBAYcCGH3Wuebnk8V4ZA7fS46VR3cUHf9pK5QBehgg=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUQYJKoZIhvcNAQcCoIIEQjCCBD4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCBfXhGfVzT6R14jt2R3Qd7IcCrKRug3695cuy0bqYe8/gINAJPVx6FxPnMZqu1cGhgPMjAyMzAxMDIwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1TCB0jB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMzAxMDIwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRjsh6AMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0cAMEQCIDHHDeys4ZvUwsM+yzqGa9FPvIgPxXnf5xlTeK3PgbJvAiBoRD5ZYOH9tIQ6th2tr9JXBYYV5nqcRPx/k3bH+xGIRDGCAUcwggFDAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCDi1LWWh2Iae8jjS4o3uB3R2hVk32N2jcJ2dmZ6PnGWRTBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEgwRgIhAJJo/i5/bAjIC4g44YSx+sZHDjQ/zt1rBM0JTGvHn3o4AiEAwEQJB/ckqVbqalFD5p8iPBKqcT7GY6kzHg4EXIWVo+Y=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord>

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
<TimeStampToken Type="XMLENTRUST"><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></ds:CanonicalizationMethod><ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"></ds:SignatureMethod><ds:Reference URI="#Info"><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>1Hb8G0kwa4Ufz5Sha59vdP3VzT8gRwxADbbzfZaZQeg=</ds:DigestValue></ds:Reference></ds:SignedInfo><ds:SignatureValue>UPtbYt7cfmNvQ0JdI7NRptJAo+Z1HQI6lIwzTJNFgKu9gjdRZegJDu0nugwMcjfNiQeC5UI2nOCregOyfY28yXgxscIWFgG8psxdfXKNnx9/M1y57tVeXAc13T+PIjItXADwIqavlnTNWOT2FbXqmNIpj3shLbmR/6WkXz0uX1EEDPil6fccNsXf/UUxd1yC5eSnbmxBFialNjP7za4q04Z/00bj0u4rnAdix9kSGR3vM9M0//hjqNB9bYqA5m+H8uR+RinUhH7g2y5Rgl4+Movd1MJApHOiXFBbD9P8glqqWa3QMCZIBXrFDH5Jdyr4xJTGqPj1h1jVgP8VGHH2yw==</ds:SignatureValue><ds:KeyInfo><ds:X509Data><ds:X509Certificate>MIICXTCCAgOgAwIBAgINAMZBR39JrpBIaj6pGTAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMTAwMDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTCCASIwDQYJKoZIhvcNAQEBBQADggEPADCCAQoCggEBANFaFKItBf36Dov6Hnc8+M0TdavjzLyPKF4OWVEqnWKMef7BKtj4/8BE7RHwDqD2ajlNeu1x/BE8zxyIOLHOI6BH1VH1q8mj1O5kwnn5Kal/K8EGvFYRCyWBDnJg7rWTSuW6lnMTIbn674Jsmk1v1RmZjhCAZqrtYgW5XByX40HN3CFatmmfg4Bk9pOmHfDt/DYfOfQrcaggFzlGHl/hTs36dw8nDvj9SG/2R5ZRneMiTg4hv7UTv6qE6UdWRzyU31eoyXZEOAYNL9HQwC8aNrOG9W/fw0YzHNBrgTM26F4Qfss7sdoszdwJYip99M0xYUtTYVc8U7Ypz744rIlchvECAwEAAaNqMGgwHQYDVR0OBBYEFDrSVMV+fnJHA6TeIi2UrRiOcNV3MB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiBzCgKljU8fhsLxVePGKDw8969z30H6KXFr2+mNXcPa9QIhAM+ZK+jnovIw4WvCLkUdl86Mecob/+D1oixfI57SWf/4</ds:X509Certificate><ds:X509Certificate>MIICXDCCAgOgAwIBAgINAJ4fDeHq09V5AK63gTAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTCCASIwDQYJKoZIhvcNAQEBBQADggEPADCCAQoCggEBANFaFKItBf36Dov6Hnc8+M0TdavjzLyPKF4OWVEqnWKMef7BKtj4/8BE7RHwDqD2ajlNeu1x/BE8zxyIOLHOI6BH1VH1q8mj1O5kwnn5Kal/K8EGvFYRCyWBDnJg7rWTSuW6lnMTIbn674Jsmk1v1RmZjhCAZqrtYgW5XByX40HN3CFatmmfg4Bk9pOmHfDt/DYfOfQrcaggFzlGHl/hTs36dw8nDvj9SG/2R5ZRneMiTg4hv7UTv6qE6UdWRzyU31eoyXZEOAYNL9HQwC8aNrOG9W/fw0YzHNBrgTM26F4Qfss7sdoszdwJYip99M0xYUtTYVc8U7Ypz744rIlchvECAwEAAaNqMGgwHQYDVR0OBBYEFDrSVMV+fnJHA6TeIi2UrRiOcNV3MB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNHADBEAiARf5NGmedMSzb8TJUxpErIod0rMJgqWy/t7kksn7znyQIgCc83jO2rox4pf0o97uDzAdrRye7WoFqwoNa7LDB+YDk=</ds:X509Certificate></ds:X509Data></ds:KeyInfo><ds:Object Id="Info"><ts:TimeStampInfo xmlns:ts="http://www.entrust.com/schemas/timestamp-protocol-20020207"><ts:Policy id="urn:oid:2.999.4998.2"></ts:Policy><ts:Digest><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>u8JVQJnG1ND0Eq00+w9pCE02gnAp7jQzXdDq4ou6Wk0=</ds:DigestValue></ts:Digest><ts:SerialNumber>1</ts:SerialNumber><ts:CreationTime>2021-03-01T00:00:00Z</ts:CreationTime></ts:TimeStampInfo></ds:Object></ds:Signature></TimeStampToken>
<CryptographicInformationList>
<CryptographicInformation Order="1" Type="CRL">MIIBBDCBqwIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjUxMjAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaMC4wLAINAJ4fDeHq09V5AK63gRcNMjAwMTAxMDAwMDAwWjAMMAoGA1UdFQQDCgEEoDIwMDANBgNVHRQEBgIEaSzagDAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNIADBFAiEA5nOuNf6WGd0hiN/CPv3RXMy4Hn668Xs/5MddFbJ4k50CIDCiUVEtlxRQ6pAIdn7qND09jRLDgcnb77ws4mJvyJQo</CryptographicInformation>
<CryptographicInformation Order="2" Type="CRL">MIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64Q==</CryptographicInformation>
</CryptographicInformationList>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord>

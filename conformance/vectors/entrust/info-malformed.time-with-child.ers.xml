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
<TimeStampToken Type="XMLENTRUST"><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></ds:CanonicalizationMethod><ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"></ds:SignatureMethod><ds:Reference URI="#Info"><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>kWwbFhrc6ovsqL6xnhDING3F6/PgSzkziU7CrbGDCzs=</ds:DigestValue></ds:Reference></ds:SignedInfo><ds:SignatureValue>fX7ZQckUt5qFygCYv3UfYDAguahzc14Q4ivvEDej5Ocxjd7f0SmS4Pm06wo7dosaToYM3Vylymu/TOAOXaMknMPNRmwfNc9sFjcmI3uZdKZ00VRl+WRlDCA5xDwIGQ7M0ixWQpod+26xtBP2fy2uAmY5r0n1/Qw2sBh2riqbFapnF6bHgm2loEn/kmI9FR+hHszINrDX0F+J7ZZC5LGvBUzRurvwsDfEB1OIrS/wSQDQ+/7H92WOVF0xLISzZps5YvBLXZdp108EMu1xiCkUXXwTofSu9gcbTGIzLHZU2RmXtc5+4jNQL5YTYnDOWciLre25/uswyZcx9jXoiCbHvA==</ds:SignatureValue><ds:KeyInfo><ds:X509Data><ds:X509Certificate>MIICXDCCAgOgAwIBAgINAJ4fDeHq09V5AK63gTAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTCCASIwDQYJKoZIhvcNAQEBBQADggEPADCCAQoCggEBANFaFKItBf36Dov6Hnc8+M0TdavjzLyPKF4OWVEqnWKMef7BKtj4/8BE7RHwDqD2ajlNeu1x/BE8zxyIOLHOI6BH1VH1q8mj1O5kwnn5Kal/K8EGvFYRCyWBDnJg7rWTSuW6lnMTIbn674Jsmk1v1RmZjhCAZqrtYgW5XByX40HN3CFatmmfg4Bk9pOmHfDt/DYfOfQrcaggFzlGHl/hTs36dw8nDvj9SG/2R5ZRneMiTg4hv7UTv6qE6UdWRzyU31eoyXZEOAYNL9HQwC8aNrOG9W/fw0YzHNBrgTM26F4Qfss7sdoszdwJYip99M0xYUtTYVc8U7Ypz744rIlchvECAwEAAaNqMGgwHQYDVR0OBBYEFDrSVMV+fnJHA6TeIi2UrRiOcNV3MB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNHADBEAiARf5NGmedMSzb8TJUxpErIod0rMJgqWy/t7kksn7znyQIgCc83jO2rox4pf0o97uDzAdrRye7WoFqwoNa7LDB+YDk=</ds:X509Certificate></ds:X509Data></ds:KeyInfo><ds:Object Id="Info"><ts:TimeStampInfo xmlns:ts="http://www.entrust.com/schemas/timestamp-protocol-20020207"><ts:Policy id="urn:oid:2.999.4998.2"></ts:Policy><ts:Digest><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod><ds:DigestValue>u8JVQJnG1ND0Eq00+w9pCE02gnAp7jQzXdDq4ou6Wk0=</ds:DigestValue></ts:Digest><ts:SerialNumber>1</ts:SerialNumber><ts:CreationTime>2021-03-01T00:00:00Z<ts:Zone></ts:Zone></ts:CreationTime></ts:TimeStampInfo></ds:Object></ds:Signature></TimeStampToken>
<CryptographicInformationList>
<CryptographicInformation Order="1" Type="CRL">MIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64Q==</CryptographicInformation>
</CryptographicInformationList>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord>

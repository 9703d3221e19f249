<?xml version="1.0" encoding="UTF-8"?>
<ds:Signature xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:filter="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xadesen="http://uri.etsi.org/19132/v1.1.1#" Id="sig">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="#content">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>23nSdxaJXYN6EsN/vzPbco2bTYzyeC5ELcWEqvx+wG4=</ds:DigestValue>
</ds:Reference>
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#sig-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>7tBPdqIXgIjgBixMygb8HM7ljiqqjDdpX26RZI5EP6c=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="sig-value">QksHJxm0/SWLNmJH7oBpuGjAM251Cu3Am7mShN4fFGWFX7xdE09JJz3AGUigDJI2VPXeOliaBZDIFkv9vejQyQ==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBbDCCARKgAwIBAgINAMTF1xSGS/h89kwXrjAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRmlyc3QgQXV0aG9yMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAERZdajwqwrZKLC+i2M3hbUftiHvk2qGUXlKIfE6qNo1IeGl6WcSR/PNbCXTs9BlXsSvEpYyxa5L2jOQy15slDhaNCMEAwHQYDVR0OBBYEFAOgJ1k6rVjvin+AzpT+lHISh6tTMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQDEOfv16mOIyAIROkG/6ejqOK990166GsA6V1lhttBbzAIgaZlmTzy2kvpjMVyU8SvUsll9nSUUVGAQHWuBX4IocpI=</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
<ds:Object><xades:QualifyingProperties Target="#sig">
<xades:SignedProperties Id="sig-properties">
<xades:SignedSignatureProperties>
<xades:SigningTime>2021-02-01T00:00:00Z</xades:SigningTime>
<xades:SigningCertificateV2><xades:Cert><xades:CertDigest>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>t7gMISVkVxWEcVgwDAdUW5Nuq+8W0FsgxUw6zTE3b6U=</ds:DigestValue>
</xades:CertDigest></xades:Cert></xades:SigningCertificateV2>
</xades:SignedSignatureProperties>
</xades:SignedProperties>
<xades:UnsignedProperties>
<xades:UnsignedSignatureProperties>
<xades:CertificateValues>
<xades:EncapsulatedX509Certificate>MIIBjDCCATGgAwIBAgIMGdXQ8LuxstzWrmWvMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABPeNN9iAE91nh855Ghu9WhcJJrlPbFOHToDypsLSHVAjI6PkDPgWx6+dIrseJsbyCxQICSf7Td+yFoOHLnlZ9GujYzBhMB0GA1UdDgQWBBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAPBgNVHRMBAf8EBTADAQH/MA4GA1UdDwEB/wQEAwIBBjAKBggqhkjOPQQDAgNJADBGAiEArvByC3UgFfWIThyCQaW4Uv24AAY4ZetMMKBWM8P85oMCIQDRo/cRvAA7+4kupAaYEfTbDb6hNkxagwg4hqJhbjAAIg==</xades:EncapsulatedX509Certificate>
</xades:CertificateValues>
<xadesen:SealingEvidenceRecords><EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
<ArchiveTimeStampSequence><ArchiveTimeStampChain Order="1">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>z2SOGtLgfXGvptySz0Hq69pbVaBcUewl2UkdBa9/M1k=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUQYJKoZIhvcNAQcCoIIEQjCCBD4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCDwzx3Ii54+Pbr8/UaJNz8qlyWlM6zlMxhGR4Cx0iSoqgINAKaxvz2fLl/EH0kkaxgPMjAyMTAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1jCB0zB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMTAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRgPC6AMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQC+zu6OlmRnkTkMBzLsF3Xg6XllaskYcTb5VFk53ZYqggIgPoUNE8BcNm++zaVhvYdWx4cdO6iZn+4Ds6Vsp6M6uuExggFGMIIBQgIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQg947V3r1e5QONNkZwCTLUzSaZLqr8Q2cwePTVhj1XUbowYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRHMEUCIGIjBUxmir4gR2SblldwosMsjqqG0c17d1TXOpJAYD4mAiEA3JfhsljIkcMu//LTz5bmsPHM2XR+Cu0I36IcieT/hsg=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
<ds:Object Id="content"><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause></ds:Object>
<ds:Object><doc:Clause>Annex: a plan of the bridge.</doc:Clause></ds:Object>
</ds:Signature>

<?xml version="1.0" encoding="UTF-8"?>
<ds:Signature xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:filter="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xadesen="http://uri.etsi.org/19132/v1.1.1#" Id="sig">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="order.xml">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2002/06/xmldsig-filter2"><filter:XPath Filter="subtract">/descendant::doc:Remark</filter:XPath></ds:Transform>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>76ut+ol2SsLoR8ni+wbnqCf+pwjkreaIxc9yoioucDI=</ds:DigestValue>
</ds:Reference>
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#sig-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>7tBPdqIXgIjgBixMygb8HM7ljiqqjDdpX26RZI5EP6c=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="sig-value">/bNowIl7sWcltE5Ti2IZ6e4uVdfC5Rxq1ukDbqGkqN1WW5UaKX4UOUWX+AyijghSg3LIOe7eHmznTa4daVkgmw==</ds:SignatureValue>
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
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE6wIBATANMAsGCWCGSAFlAwQCATCCBNUwggTRMIIEzaALBglghkgBZQMEAgGiajBEBCAEfab639BlXeJlg7MpsVsIWdNBzdxe/ze+C5BRDDODEwQgOE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgwwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRQBgkqhkiG9w0BBwKgggRBMIIEPQIBAzENMAsGCWCGSAFlAwQCATBtBgsqhkiG9w0BCRABBKBeBFwwWgIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIJR12vkgc8yA1wU9UijcKHGPldbFlE+UMwCpqN5npcI4Agx+uiyMjkxaCwaMIWQYDzIwMjEwMzAxMDAwMDAwWqCCAZUwggGRMIIBN6ADAgECAgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QwIBcNOTkwMTAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaMBUxEzARBgNVBAMMClZlY3RvciBUU0EwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAATR4hn9mwycIYEjuvLNdGyITpxuOlz9i2HNXoxjmaPQckmz2UpmAKmf7AqAOIXv8nInT0Pktev5LGjTZcmJAeiCo2owaDAdBgNVHQ4EFgQUDcO80dAB7I27o1P9IQn4CVSUi98wHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwDgYDVR0PAQH/BAQDAgeAMBYGA1UdJQEB/wQMMAoGCCsGAQUFBwMIMAoGCCqGSM49BAMCA0gAMEUCIQDDHYCdDdKWERXzr6E2483n9y4gg3kmeWl4BKq7/M/rxgIgagRoQKzUTxDkCw5j7Ot8UnfI6TzTdn60zy5jpgBspmShgdYwgdMwewIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjEwMzAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaoDIwMDANBgNVHRQEBgIEYDwugDAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNIADBFAiEAvs7ujpZkZ5E5DAcy7Bd14Ol5ZWrJGHE2+VRZOd2WKoICID6FDRPAXDZvvs2lYb2HVseHHTuomZ/uA7OlbKejOrrhMYIBRjCCAUICAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIL/joNT3fjSfPHb4oZfT3zBz8PvxgPP4hQJ48vbvuiijMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERzBFAiEArfDNE/ILoDX314uatpUszVZnZvt9tGTXHBqGkfT4pKcCIGivg32HEYbjceMUKGd9jGtXb1Us7hXZCqTy71xLAmA7</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
</ds:Signature>

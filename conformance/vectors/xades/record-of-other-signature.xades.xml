<?xml version="1.0" encoding="UTF-8"?>
<asic:XAdESSignatures xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:filter="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xadesen="http://uri.etsi.org/19132/v1.1.1#"><ds:Signature Id="first">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="contract.txt">
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</ds:DigestValue>
</ds:Reference>
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#first-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>kolB/R9bYGhfNknNxpYmBaUjh1WU2GP7wcbRoYsda2w=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="first-value">P7sg3DkpQaWrXnpwS+W5b+S6ML28BLrAa5E08samtEjB0BYq6CStmjxmaMUtOyk39Nj2qAUx+RyijpcqJY9Njg==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBbDCCARKgAwIBAgINAMTF1xSGS/h89kwXrjAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRmlyc3QgQXV0aG9yMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAERZdajwqwrZKLC+i2M3hbUftiHvk2qGUXlKIfE6qNo1IeGl6WcSR/PNbCXTs9BlXsSvEpYyxa5L2jOQy15slDhaNCMEAwHQYDVR0OBBYEFAOgJ1k6rVjvin+AzpT+lHISh6tTMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQDEOfv16mOIyAIROkG/6ejqOK990166GsA6V1lhttBbzAIgaZlmTzy2kvpjMVyU8SvUsll9nSUUVGAQHWuBX4IocpI=</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
<ds:Object><xades:QualifyingProperties Target="#first">
<xades:SignedProperties Id="first-properties">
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
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE7QIBATANMAsGCWCGSAFlAwQCATCCBNcwggTTMIIEz6ALBglghkgBZQMEAgGiajBEBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDAQgPCiJUIBhsxjgDkDaYnuq83d5AstbIQqTWZ5Qat20SpAwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRSBgkqhkiG9w0BBwKgggRDMIIEPwIBAzENMAsGCWCGSAFlAwQCATBuBgsqhkiG9w0BCRABBKBfBF0wWwIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIIL586memB0Ydy5vZdYERAs4uz4CZAA7Skdeg1FwGK9PAg0Am0RCDEqb/yMDSGksGA8yMDIxMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUcwggFDAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCDRWv3MWl5X4CpYypVGQsdWrfoHSANrveQjSwU499dn5jBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEgwRgIhALHyabixg4e1qkjuoGWbE/rRl7ih/LXcHAv+B6Rk+YAtAiEAqvVjyymAUIn5AabXrFQZa8eww/qpRagn8BoSZN07Ay0=</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
</ds:Signature><ds:Signature Id="second">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="contract.txt">
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</ds:DigestValue>
</ds:Reference>
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#second-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>uB1UOGcSnm/miQTRrjx7K4AH0wyj8YkJi+3n9SgouN8=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="second-value">scXHklgGSEyuKBeRffOv41uqnqZLDX49eh7OihnhdW28o6ZtrGXDZZQvKCeQxaswM3zO1MFJ642TOuk+hF7kTQ==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBbDCCARKgAwIBAgINAMTF1xSGS/h89kwXrjAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRmlyc3QgQXV0aG9yMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAERZdajwqwrZKLC+i2M3hbUftiHvk2qGUXlKIfE6qNo1IeGl6WcSR/PNbCXTs9BlXsSvEpYyxa5L2jOQy15slDhaNCMEAwHQYDVR0OBBYEFAOgJ1k6rVjvin+AzpT+lHISh6tTMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQDEOfv16mOIyAIROkG/6ejqOK990166GsA6V1lhttBbzAIgaZlmTzy2kvpjMVyU8SvUsll9nSUUVGAQHWuBX4IocpI=</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
<ds:Object><xades:QualifyingProperties Target="#second">
<xades:SignedProperties Id="second-properties">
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
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE6QIBATANMAsGCWCGSAFlAwQCATCCBNMwggTPMIIEy6ALBglghkgBZQMEAgGiajBEBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDAQgPCiJUIBhsxjgDkDaYnuq83d5AstbIQqTWZ5Qat20SpAwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggROBgkqhkiG9w0BBwKgggQ/MIIEOwIBAzENMAsGCWCGSAFlAwQCATBtBgsqhkiG9w0BCRABBKBeBFwwWgIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIIL586memB0Ydy5vZdYERAs4uz4CZAA7Skdeg1FwGK9PAgwDWySO39VJZjhGGq4YDzIwMjIwMzAxMDAwMDAwWqCCAZUwggGRMIIBN6ADAgECAgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QwIBcNOTkwMTAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaMBUxEzARBgNVBAMMClZlY3RvciBUU0EwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAATR4hn9mwycIYEjuvLNdGyITpxuOlz9i2HNXoxjmaPQckmz2UpmAKmf7AqAOIXv8nInT0Pktev5LGjTZcmJAeiCo2owaDAdBgNVHQ4EFgQUDcO80dAB7I27o1P9IQn4CVSUi98wHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwDgYDVR0PAQH/BAQDAgeAMBYGA1UdJQEB/wQMMAoGCCsGAQUFBwMIMAoGCCqGSM49BAMCA0gAMEUCIQDDHYCdDdKWERXzr6E2483n9y4gg3kmeWl4BKq7/M/rxgIgagRoQKzUTxDkCw5j7Ot8UnfI6TzTdn60zy5jpgBspmShgdUwgdIwewIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjIwMzAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaoDIwMDANBgNVHRQEBgIEYh1iADAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNHADBEAiABMLGODWEx+bhcwK49cnmT1CLEVvoUCexbtmEVNowJvQIgUFk1gXQ3+7iigioSeq/T4q16RUbc2kPNzs2pusGP6gkxggFFMIIBQQIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQg/KmTmw5ZxmuKBPNvPiQS1EOh6xmwElvZylrlrLI2TVYwYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRGMEQCIA01Dx1td523OwwAYhCRpXm+kiaBKw2DoDWgsk4jlM4aAiAvBWfAl6y0YVUlgsE4mSW2wK8HnpckY29IVKdcfp0NNw==</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
</ds:Signature></asic:XAdESSignatures>

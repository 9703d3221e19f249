<?xml version="1.0" encoding="UTF-8"?>
<ds:Signature xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:filter="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xadesen="http://uri.etsi.org/19132/v1.1.1#" Id="sig">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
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
<ds:SignatureValue Id="sig-value">OS64G07MM9I2H9gtAc4ewMMzSjsEcOr4LHYVMHX9diP//dgjAOwITUSQEqKvWg/WqTJ3UcP6BsE7hBmC12f9zw==</ds:SignatureValue>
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
<xades:CounterSignature><ds:Signature Id="counter">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference Type="http://uri.etsi.org/01903#CountersignedSignature" URI="#sig-value">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>0UD3+MdmezE+/gV4vUakkPkWfoBPOxbd5hsM1FIEQBw=</ds:DigestValue>
</ds:Reference>
<ds:Reference URI="annex.txt">
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>Iwxue8Aeym4bicIaRpD9IjcsjB4zrIuXWnJ6nfLsZoc=</ds:DigestValue>
</ds:Reference>
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#counter-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>vxDAetq1w5uU6p6wbfm4GMPDOAwVm4WLlyMnOtKSaV8=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="counter-value">aL4smwi8EOyGTjQ6+2EjxS4mqfX4ASBKYL0OxIsfjyjDgd8PTMpWEf8hypipmlrTJ53gcHz8HaYVBrloeOoATw==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBbDCCARKgAwIBAgINAMTF1xSGS/h89kwXrjAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFzEVMBMGA1UEAwwMRmlyc3QgQXV0aG9yMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAERZdajwqwrZKLC+i2M3hbUftiHvk2qGUXlKIfE6qNo1IeGl6WcSR/PNbCXTs9BlXsSvEpYyxa5L2jOQy15slDhaNCMEAwHQYDVR0OBBYEFAOgJ1k6rVjvin+AzpT+lHISh6tTMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQDEOfv16mOIyAIROkG/6ejqOK990166GsA6V1lhttBbzAIgaZlmTzy2kvpjMVyU8SvUsll9nSUUVGAQHWuBX4IocpI=</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
<ds:Object><xades:QualifyingProperties Target="#counter">
<xades:SignedProperties Id="counter-properties">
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
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE7gIBATANMAsGCWCGSAFlAwQCATCCBNgwggTUMIIE0KALBglghkgBZQMEAgGiajBEBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDAQgqg1RUFA7LktNAZhyQWfBFYU64QRikzHvDH3Wx7awAEYwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRTBgkqhkiG9w0BBwKgggREMIIEQAIBAzENMAsGCWCGSAFlAwQCATBuBgsqhkiG9w0BCRABBKBfBF0wWwIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIBzzDmab4omI8R9zw0Fm2rMVURM2jMi5rJlZBfBIbqxWAg0A7xg8gnyB2UztUepnGA8yMDIxMDMwMTAwMDAwMFqgggGYMIIBlDCCATqgAwIBAgIMDc1Bb2nmowemNBAWMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MB4XDTIwMDEwMTAwMDAwMFoXDTIzMDEwMTAwMDAwMFowGjEYMBYGA1UEAwwPU2hvcnQtbGl2ZWQgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE2fAhk40uUTi84GNANfP/p0Nr6L3x2tzpWe9pOQsDswQbvVPy1Q6ueKMaRzkwDToaNzhHwLoRK7i8PXd7p0a4VaNqMGgwHQYDVR0OBBYEFMGRseuVu+RYj6DXvXK31eJn+DISMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiBzvjsbfyUSkrf+X5a2jEv3HWesBdLLk1eJGUAi8jxKcAIhAIEmv6bubkvjxwOIKkJ5KgVlQxLpZa0J5bDnNvE53fnjoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUUwggFBAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDA3NQW9p5qMHpjQQFjALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCA1uShN+drlKB37EYHa37e/661uHCm7S4Uccqk+fL+cjjBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCB+4AyOJwbR9EEiYv/VBJiDfJLvb0JbPm9w+3+LMW4HljAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMDc1Bb2nmowemNBAWMAoGCCqGSM49BAMCBEYwRAIgY66DO0Iuw6AnycBol7249kYQIj+gkg0Lpb6xm7zTESoCIEHkrZwBja6aYlAz9T4ERGFOJ3avc09lXxk0veLOakhv</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
</ds:Signature></xades:CounterSignature>
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE6wIBATANMAsGCWCGSAFlAwQCATCCBNUwggTRMIIEzaALBglghkgBZQMEAgGiajBEBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDAQg4aniDOWUKO6Q+jSpoWDNKpiJ7BQBaTgIVxcByTRRyxUwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRQBgkqhkiG9w0BBwKgggRBMIIEPQIBAzENMAsGCWCGSAFlAwQCATBuBgsqhkiG9w0BCRABBKBfBF0wWwIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIG+IwixDmWkPoAYyvt2ChGhjg2xumHPHX7uvE9QVh5vtAg0A1Xl0g2iqYuvCsZ5FGA8yMDIyMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHVMIHSMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIyMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGIdYgAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDRwAwRAIgATCxjg1hMfm4XMCuPXJ5k9QixFb6FAnsW7ZhFTaMCb0CIFBZNYF0N/u4ooIqEnqv0+KtekVG3NpDzc7NqbrBj+oJMYIBRjCCAUICAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIF5du7Hm/QyMXXXD6mR+hD/QlPoietQLvZBx1Epb4A0cMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERzBFAiEAkJZCb6XsZAAUAcQq6e5SUrjv3YbgZ5UXuHetfLm/maQCIA1bj0zkwda9tH2CQr3p95WNOcrqbYPrQXMVKo2lXXf3</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
<ds:Object Id="content"><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause></ds:Object>
</ds:Signature>

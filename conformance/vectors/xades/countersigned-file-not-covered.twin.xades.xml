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
<ds:Reference Type="http://uri.etsi.org/01903#SignedProperties" URI="#counter-properties">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>vxDAetq1w5uU6p6wbfm4GMPDOAwVm4WLlyMnOtKSaV8=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue Id="counter-value">3vMgK5gJjJsYki5Qo6d0equHNREnUP9vr4wwMOlQnFnKOhvI/yuQQNwXh6Kgv6c+w56t3Usd8BNnTPKuujEVjg==</ds:SignatureValue>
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
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE7QIBATANMAsGCWCGSAFlAwQCATCCBNcwggTTMIIEz6ALBglghkgBZQMEAgGiajBEBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDAQgQe1KfYhP5k7HJ2taNc0xeGxsPh025MFPI2KH+1BTCwAwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRSBgkqhkiG9w0BBwKgggRDMIIEPwIBAzENMAsGCWCGSAFlAwQCATBtBgsqhkiG9w0BCRABBKBeBFwwWgIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEIBH5uCefHOu1cygdu/GgD6HVhreZrKfWN6PkqlYMYfRoAgxHjPTOJMVUG2NjipEYDzIwMjEwMzAxMDAwMDAwWqCCAZgwggGUMIIBOqADAgECAgwNzUFvaeajB6Y0EBYwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QwHhcNMjAwMTAxMDAwMDAwWhcNMjMwMTAxMDAwMDAwWjAaMRgwFgYDVQQDDA9TaG9ydC1saXZlZCBUU0EwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAATZ8CGTjS5ROLzgY0A18/+nQ2vovfHa3OlZ72k5CwOzBBu9U/LVDq54oxpHOTANOho3OEfAuhEruLw9d3unRrhVo2owaDAdBgNVHQ4EFgQUwZGx65W75FiPoNe9crfV4mf4MhIwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwDgYDVR0PAQH/BAQDAgeAMBYGA1UdJQEB/wQMMAoGCCsGAQUFBwMIMAoGCCqGSM49BAMCA0gAMEUCIHO+Oxt/JRKSt/5flraMS/cdZ6wF0suTV4kZQCLyPEpwAiEAgSa/pu5uS+PHA4gqQnkqBWVDEullrQnlsOc28Tnd+eOhgdYwgdMwewIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjEwMzAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaoDIwMDANBgNVHRQEBgIEYDwugDAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNIADBFAiEAvs7ujpZkZ5E5DAcy7Bd14Ol5ZWrJGHE2+VRZOd2WKoICID6FDRPAXDZvvs2lYb2HVseHHTuomZ/uA7OlbKejOrrhMYIBRTCCAUECAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMDc1Bb2nmowemNBAWMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIG1ER3M5N5jtCx7bzCzKSZnVPwfadNNVn7ljihbl6U78MGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIH7gDI4nBtH0QSJi/9UEmIN8ku9vQls+b3D7f4sxbgeWMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwNzUFvaeajB6Y0EBYwCgYIKoZIzj0EAwIERjBEAiACr8RNIo/iSQNiUT6BfHOhGytkuBqBntPZLnEqnM4BpAIgUCwGaVd68u7VtvBDkodCXXBaGdxe5oUfLHGKaFnekyg=</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
</ds:Signature></xades:CounterSignature>
<xadesen:SealingEvidenceRecords><xadesen:ASN1EvidenceRecord>MIIE6wIBATANMAsGCWCGSAFlAwQCATCCBNUwggTRMIIEzaALBglghkgBZQMEAgGiajBEBCAZDOwgRiAzq9j0WYqcYkuwJIEG7Qo5032kTVy02zyHkgQgOE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgwwIgQg5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQwggRQBgkqhkiG9w0BBwKgggRBMIIEPQIBAzENMAsGCWCGSAFlAwQCATBuBgsqhkiG9w0BCRABBKBfBF0wWwIBAQYFiDenBgIwLzALBglghkgBZQMEAgEEILBDQToLvDtxESwmKWOdhZpqKTdfKpWSi40IFq/NSxwBAg0A3KpfVvvApiH7IUAvGA8yMDIyMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHVMIHSMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIyMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGIdYgAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDRwAwRAIgATCxjg1hMfm4XMCuPXJ5k9QixFb6FAnsW7ZhFTaMCb0CIFBZNYF0N/u4ooIqEnqv0+KtekVG3NpDzc7NqbrBj+oJMYIBRjCCAUICAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIOSDWe4TP1y1dSD75Qi6sFIC/1mvc+p7Ze5H3hqADRDLMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERzBFAiASixV1lQkhZr9a/2xqqReFVGxvEN7zEaVmconsZ9yoDAIhAJ6Pv2eKm0UhPusPCruHcqvFvjwi6HDtak+dk8ZyQZmN</xadesen:ASN1EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
<ds:Object Id="content"><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause></ds:Object>
</ds:Signature>

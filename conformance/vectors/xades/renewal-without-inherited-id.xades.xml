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
<xades:UnsignedProperties xml:id="unsigned">
<xades:UnsignedSignatureProperties>
<xadesen:SealingEvidenceRecords><EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
<ArchiveTimeStampSequence><ArchiveTimeStampChain Order="1">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>awaAkln0hu8mkneH4o8Ykw30jllVAYVjKd8kkHlM2Mo=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUAYJKoZIhvcNAQcCoIIEQTCCBD0CAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCBsybZYXrgU3f8UjbTbwzDx9Q7g22feT57q3z34/nWEzwIMUGsdL0SqVd+0NN/SGA8yMDIxMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUYwggFCAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCD57aOmb3Lo7vszugig+2RB/g3eKhQzwRG3VkWfDydW+jBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEcwRQIgUzgQosNfaJJcvSgQxAmp7H2Ig9cSL4Cxx18VUrxNDFsCIQDX1zFPrdU4PIoKNGlrFFL4BmcPPVgCY5Gqmm8ojtXLWg==</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
<ArchiveTimeStamp Order="2">
<HashTree>
<Sequence Order="1">
<DigestValue>JgUof3W4/LyjnTsyaUaetE8ThJ0jAVWLYlHQ+JWa/Oc=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIETwYJKoZIhvcNAQcCoIIEQDCCBDwCAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCDNGYx0nppNi0zjSJIf6B3d+GQ9uFFKfq52xnRqo9+2wwIMPR/fmsh+gLm5qocdGA8yMDIyMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHVMIHSMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIyMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGIdYgAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDRwAwRAIgATCxjg1hMfm4XMCuPXJ5k9QixFb6FAnsW7ZhFTaMCb0CIFBZNYF0N/u4ooIqEnqv0+KtekVG3NpDzc7NqbrBj+oJMYIBRjCCAUICAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIJDBF+TXXRfvmk5cxwcVV7qQiP6qzmA4zJ+oWWOSKa+mMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERzBFAiBNAxOnvbKqnVYsGAS5DEIr4v+c7oFxQ2epFU5vdPy67QIhANNE/uftHUw+EQgWdYkQ4HKuXZE+lLo/NYpgM76tVUMl</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord></xadesen:SealingEvidenceRecords>
</xades:UnsignedSignatureProperties>
</xades:UnsignedProperties>
</xades:QualifyingProperties></ds:Object>
<ds:Object Id="content"><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause></ds:Object>
</ds:Signature>

<?xml version="1.0" encoding="UTF-8"?>
<xaip:XAIP xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xaip="http://www.bsi.bund.de/tr-esor/xaip" XAIPVersion="1.3.0">
<xaip:packageHeader packageID="HEADER">
<xaip:AOID>AOID-7</xaip:AOID>
<xaip:versionManifest VersionID="V001">
<xaip:preservationInfo>
<xaip:retentionPeriod>2099-01-01</xaip:retentionPeriod>
</xaip:preservationInfo>
<xaip:packageInfoUnit packageUnitID="V001-UNIT">
<xaip:protectedObjectPointer>DO-1</xaip:protectedObjectPointer>
<xaip:protectedObjectPointer>DO-2</xaip:protectedObjectPointer>
<xaip:packageInfoUnit packageUnitID="V001-INNER">
<xaip:protectedObjectPointer>DO-3</xaip:protectedObjectPointer>
</xaip:packageInfoUnit>
</xaip:packageInfoUnit>
</xaip:versionManifest>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
</xaip:packageHeader>
<xaip:dataObjectsSection>
<xaip:dataObject dataObjectID="DO-1">
<xaip:binaryData>UmVjZWl2ZWQgd2l0aCB0aGFua3MuCg==</xaip:binaryData>
</xaip:dataObject>
<xaip:dataObject dataObjectID="DO-2">
<xaip:binaryData>QW5uZXg6IGEgcGxhbiBvZiB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
<xaip:dataObject dataObjectID="DO-3">
<xaip:binaryData>VGhlIGJ1eWVyIHBheXMgOTAwIGZvciB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
</xaip:dataObjectsSection>
<xaip:credentialsSection>
<xaip:credential credentialID="ER-1" relatedObjects="V001">
<xaip:evidenceRecord AOID="AOID-7" VersionID="V001"><xaip:asn1EvidenceRecord>MIIFMgIBATANMAsGCWCGSAFlAwQCATCCBRwwggUYMIIFFKALBglghkgBZQMEAgGigbAwZgQgIiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyIEICMMbnvAHspuG4nCGkaQ/SI3LIweM6yLl1pyep3y7GaHBCB9wyVGK3w0leMq3jAwOZ4KO6InkN38Xw29SisdwRar7zAiBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDDAiBCDl1x4s8I69Cmh+BIgZhlrURiepBLHcDg/P0yeZh7JQBDCCBFAGCSqGSIb3DQEHAqCCBEEwggQ9AgEDMQ0wCwYJYIZIAWUDBAIBMG4GCyqGSIb3DQEJEAEEoF8EXTBbAgEBBgWIN6cGAjAvMAsGCWCGSAFlAwQCAQQgBqBB0hNqZxEwjOP0H/qH/O7z9n4snUzZpHKrP4jEWs8CDQCfCgqwckD1cQHHtd8YDzIwMjEwMzAxMDAwMDAwWqCCAZUwggGRMIIBN6ADAgECAgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QwIBcNOTkwMTAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaMBUxEzARBgNVBAMMClZlY3RvciBUU0EwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAATR4hn9mwycIYEjuvLNdGyITpxuOlz9i2HNXoxjmaPQckmz2UpmAKmf7AqAOIXv8nInT0Pktev5LGjTZcmJAeiCo2owaDAdBgNVHQ4EFgQUDcO80dAB7I27o1P9IQn4CVSUi98wHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwDgYDVR0PAQH/BAQDAgeAMBYGA1UdJQEB/wQMMAoGCCsGAQUFBwMIMAoGCCqGSM49BAMCA0gAMEUCIQDDHYCdDdKWERXzr6E2483n9y4gg3kmeWl4BKq7/M/rxgIgagRoQKzUTxDkCw5j7Ot8UnfI6TzTdn60zy5jpgBspmShgdYwgdMwewIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjEwMzAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaoDIwMDANBgNVHRQEBgIEYDwugDAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNIADBFAiEAvs7ujpZkZ5E5DAcy7Bd14Ol5ZWrJGHE2+VRZOd2WKoICID6FDRPAXDZvvs2lYb2HVseHHTuomZ/uA7OlbKejOrrhMYIBRTCCAUECAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEICtAc8YhSR53JwEVNlpa69DGbSRgzcCrQONfI7/cWaJPMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERjBEAiACheDwuJhgF+icCRtVfxL+fhkLy4FXeOIRY1lA2myaFQIgeTvr6nyYk/ccOJ8Qz1GH0C5mHCYf3YZzuxu+4vVblFE=</xaip:asn1EvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

<?xml version="1.0" encoding="UTF-8"?>
<esor:XAIP xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema" xmlns:esor="http://www.bsi.bund.de/tr-esor/xaip/1.2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" XAIPVersion="1.2.0">
<esor:packageHeader packageID="HEADER">
<esor:AOID>AOID-7</esor:AOID>
<esor:versionManifest VersionID="V001">
<esor:preservationInfo>
<esor:retentionPeriod>2099-01-01</esor:retentionPeriod>
</esor:preservationInfo>
<esor:packageInfoUnit packageUnitID="V001-UNIT">
<esor:protectedObjectPointer>DO-1</esor:protectedObjectPointer>
<esor:protectedObjectPointer>DO-2</esor:protectedObjectPointer>
<esor:protectedObjectPointer>MD-1</esor:protectedObjectPointer>
</esor:packageInfoUnit>
</esor:versionManifest>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
</esor:packageHeader>
<esor:metaDataSection>
<esor:metaDataObject dataObjectID="DO-1" metaDataID="MD-1">
<doc:Clause>The buyer pays 100 for the bridge.</doc:Clause>
</esor:metaDataObject>
</esor:metaDataSection>
<esor:dataObjectsSection>
<esor:dataObject dataObjectID="DO-1">
<esor:binaryData>VGhlIGJ1eWVyIHBheXMgMTAwIGZvciB0aGUgYnJpZGdlLgo=</esor:binaryData>
</esor:dataObject>
<esor:dataObject dataObjectID="DO-2">
<esor:binaryData>QW5uZXg6IGEgcGxhbiBvZiB0aGUgYnJpZGdlLgo=</esor:binaryData>
</esor:dataObject>
</esor:dataObjectsSection>
<esor:credentialsSection>
<esor:credential credentialID="ER-1" relatedObjects="V001">
<esor:evidenceRecord AOID="AOID-7" VersionID="V001"><esor:asn1EvidenceRecord>MIIFMwIBATANMAsGCWCGSAFlAwQCATCCBR0wggUZMIIFFaALBglghkgBZQMEAgGigbAwZgQgIiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyIEICMMbnvAHspuG4nCGkaQ/SI3LIweM6yLl1pyep3y7GaHBCA24yZlDH20zt3bJK76lPe8x6VMibnBIh5q3qqS9jYHDjAiBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDDAiBCDl1x4s8I69Cmh+BIgZhlrURiepBLHcDg/P0yeZh7JQBDCCBFEGCSqGSIb3DQEHAqCCBEIwggQ+AgEDMQ0wCwYJYIZIAWUDBAIBMG4GCyqGSIb3DQEJEAEEoF8EXTBbAgEBBgWIN6cGAjAvMAsGCWCGSAFlAwQCAQQgZmAkbqvytclwllQPv1ZWSOaNi9gzzOXpm0Q0NsJreEkCDQCYhI7SVW3uSPONNsUYDzIwMjEwMzAxMDAwMDAwWqCCAZUwggGRMIIBN6ADAgECAgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QwIBcNOTkwMTAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaMBUxEzARBgNVBAMMClZlY3RvciBUU0EwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAATR4hn9mwycIYEjuvLNdGyITpxuOlz9i2HNXoxjmaPQckmz2UpmAKmf7AqAOIXv8nInT0Pktev5LGjTZcmJAeiCo2owaDAdBgNVHQ4EFgQUDcO80dAB7I27o1P9IQn4CVSUi98wHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwDgYDVR0PAQH/BAQDAgeAMBYGA1UdJQEB/wQMMAoGCCsGAQUFBwMIMAoGCCqGSM49BAMCA0gAMEUCIQDDHYCdDdKWERXzr6E2483n9y4gg3kmeWl4BKq7/M/rxgIgagRoQKzUTxDkCw5j7Ot8UnfI6TzTdn60zy5jpgBspmShgdYwgdMwewIBATAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdBcNMjEwMzAxMDAwMDAwWhgPMjA5OTAxMDEwMDAwMDBaoDIwMDANBgNVHRQEBgIEYDwugDAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAKBggqhkjOPQQDAgNIADBFAiEAvs7ujpZkZ5E5DAcy7Bd14Ol5ZWrJGHE2+VRZOd2WKoICID6FDRPAXDZvvs2lYb2HVseHHTuomZ/uA7OlbKejOrrhMYIBRjCCAUICAQEwJjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAsGCWCGSAFlAwQCAaCBsjAaBgkqhkiG9w0BCQMxDQYLKoZIhvcNAQkQAQQwLwYJKoZIhvcNAQkEMSIEIKXvASTHEtELHE/WRd6vZk9Ou5AD5hpt6DRVH3bmnv3NMGMGCyqGSIb3DQEJEAIvMVQwUjBQME4EIKLpt0unsGtnljOzWICUZL58yJ6bpjgVPjH39NSQVfCbMCowGqQYMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCgYIKoZIzj0EAwIERzBFAiBpnrgPrkrw6YnJvv2mOolY6bIBa/KhzvsSHU97UoXBMgIhALKErcc//xZ6y/pK59UXW4GYwgOUR7shFwzO60U4GwBb</esor:asn1EvidenceRecord></esor:evidenceRecord>
</esor:credential>
</esor:credentialsSection>
</esor:XAIP>

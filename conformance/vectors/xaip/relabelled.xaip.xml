<?xml version="1.0" encoding="UTF-8"?>
<esor:XAIP xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema" xmlns:esor="http://www.bsi.bund.de/tr-esor/xaip" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" XAIPVersion="1.2.0">
<esor:packageHeader packageID="HEADER">
<esor:AOID>AOID-7</esor:AOID>
<esor:versionManifest VersionID="V001">
<esor:preservationInfo>
<esor:retentionPeriod>2099-01-01</esor:retentionPeriod>
</esor:preservationInfo>
<esor:packageInfoUnit packageUnitID="V001-UNIT">
<esor:protectedObjectPointer>DO-1</esor:protectedObjectPointer>
<esor:protectedObjectPointer>DO-2</esor:protectedObjectPointer>
<esor:protectedObjectPointer>V001</esor:protectedObjectPointer>
</esor:packageInfoUnit>
</esor:versionManifest>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
</esor:packageHeader>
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
<esor:evidenceRecord AOID="AOID-7" VersionID="V001"><esor:asn1EvidenceRecord>MIIFMwIBATANMAsGCWCGSAFlAwQCATCCBR0wggUZMIIFFaALBglghkgBZQMEAgGigbAwZgQgIiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyIEICMMbnvAHspuG4nCGkaQ/SI3LIweM6yLl1pyep3y7GaHBCAspWSjWezBe0QY2k4c4cB9UCMr+k1EaiAbmEDE03SUxTAiBCA4TtPd5Akwn/CkmqClsZofq5BRFW088wlbHhxOlHIiDDAiBCDl1x4s8I69Cmh+BIgZhlrURiepBLHcDg/P0yeZh7JQBDCCBFEGCSqGSIb3DQEHAqCCBEIwggQ+AgEDMQ0wCwYJYIZIAWUDBAIBMG0GCyqGSIb3DQEJEAEEoF4EXDBaAgEBBgWIN6cGAjAvMAsGCWCGSAFlAwQCAQQgop9FjXxtZ9aD8KvapfQyqm5Q5rxK4szYe/jiqT1iEagCDG7skL1WL7GoetGSdRgPMjAyMTAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1jCB0zB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMTAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRgPC6AMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQC+zu6OlmRnkTkMBzLsF3Xg6XllaskYcTb5VFk53ZYqggIgPoUNE8BcNm++zaVhvYdWx4cdO6iZn+4Ds6Vsp6M6uuExggFHMIIBQwIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQg1MTouWfSGWCnyxBgb4j0pwnryzzrUs0Ld2nr9ZSPBkswYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRIMEYCIQClQWF86QrUQ4h/a5gb0OvQwXncsF/VJp5G9yvT1uS2gAIhAKhXZXziVcTz9smmJWW615y4bPuM3i8lPTYTfPTyrREv</esor:asn1EvidenceRecord></esor:evidenceRecord>
</esor:credential>
</esor:credentialsSection>
</esor:XAIP>

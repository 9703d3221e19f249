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
</xaip:packageInfoUnit>
</xaip:versionManifest>
<xaip:versionManifest VersionID="V002">
<xaip:preservationInfo>
<xaip:retentionPeriod>2099-01-01</xaip:retentionPeriod>
</xaip:preservationInfo>
<xaip:packageInfoUnit packageUnitID="V002-UNIT">
<xaip:protectedObjectPointer>DO-2</xaip:protectedObjectPointer>
<xaip:protectedObjectPointer>DO-3</xaip:protectedObjectPointer>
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
<xaip:binaryData>VGhlIGJ1eWVyIHBheXMgMTAwIGZvciB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
</xaip:dataObjectsSection>
<xaip:credentialsSection>
<xaip:credential credentialID="ER-1" relatedObjects="V001">
<xaip:evidenceRecord AOID="AOID-7" VersionID="V001"><xaip:asn1EvidenceRecord>MIIFEAIBATANMAsGCWCGSAFlAwQCATCCBPowggT2MIIE8qALBglghkgBZQMEAgGigY4wRAQgIwxue8Aeym4bicIaRpD9IjcsjB4zrIuXWnJ6nfLsZocEIH3DJUYrfDSV4yreMDA5ngo7oieQ3fxfDb1KKx3BFqvvMCIEIDhO093kCTCf8KSaoKWxmh+rkFEVbTzzCVseHE6UciIMMCIEIOXXHizwjr0KaH4EiBmGWtRGJ6kEsdwOD8/TJ5mHslAEMIIEUAYJKoZIhvcNAQcCoIIEQTCCBD0CAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCDzFjOnXoJPYzApuRbefMjgyZkRtW0LG8aI9F6wSSdSAwIMS9UAFxIkW0yfdxDeGA8yMDIxMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUYwggFCAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCAwLi8gN8hBOgEu9ZQ3IwQeJsGb2od8YkxBXsoymmbwmzBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEcwRQIhANQ3IsbjO6wS6STMzXJ2f2pdXsQefJOgLtT9ugKl9ACeAiAicHtfsGvtYj4DUbtsywwLNTSJmAc58KXu8DfgHByqbQ==</xaip:asn1EvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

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
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
</xaip:packageHeader>
<xaip:dataObjectsSection>
<xaip:dataObject dataObjectID="DO-1">
<xaip:binaryData><xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:part"/></xaip:binaryData>
</xaip:dataObject>
<xaip:dataObject dataObjectID="DO-2">
<xaip:binaryData>QW5uZXg6IGEgcGxhbiBvZiB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
</xaip:dataObjectsSection>
<xaip:credentialsSection>
<xaip:credential credentialID="ER-1" relatedObjects="V001">
<xaip:evidenceRecord AOID="AOID-7" VersionID="V001"><xaip:asn1EvidenceRecord>MIIFEAIBATANMAsGCWCGSAFlAwQCATCCBPowggT2MIIE8qALBglghkgBZQMEAgGigY4wRAQgIiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyIEICMMbnvAHspuG4nCGkaQ/SI3LIweM6yLl1pyep3y7GaHMCIEIDhO093kCTCf8KSaoKWxmh+rkFEVbTzzCVseHE6UciIMMCIEIOXXHizwjr0KaH4EiBmGWtRGJ6kEsdwOD8/TJ5mHslAEMIIEUAYJKoZIhvcNAQcCoIIEQTCCBD0CAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCA73/j9pLlDVS4HEC639Z0/SF+t65gOUeJ207Q9MqXDLwIMS3yv5BAQ2WLzlrtpGA8yMDIxMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUYwggFCAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCBTAtc/jOC0aWJ/oOcMiidaR0LYM/yhzeaZOw0gfgybqDBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEcwRQIgQQ5hEYade3HGByZEuWf27zr9V9Ldga6cLWB9geC1IowCIQC1NSAiB48XdW7vWEBDyvCxFK90lZ5Rf34dYAGR4pnBEQ==</xaip:asn1EvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

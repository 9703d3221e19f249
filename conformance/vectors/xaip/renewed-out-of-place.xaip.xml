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
<xaip:binaryData>VGhlIGJ1eWVyIHBheXMgMTAwIGZvciB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
<xaip:dataObject dataObjectID="DO-2">
<xaip:binaryData>QW5uZXg6IGEgcGxhbiBvZiB0aGUgYnJpZGdlLgo=</xaip:binaryData>
</xaip:dataObject>
</xaip:dataObjectsSection>
<xaip:credentialsSection>
<xaip:credential credentialID="ER-1" relatedObjects="V001">
<xaip:evidenceRecord AOID="AOID-7" VersionID="V001"><xaip:xmlEvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
<ArchiveTimeStampSequence><ArchiveTimeStampChain Order="1">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</DigestValue>
<DigestValue>Iwxue8Aeym4bicIaRpD9IjcsjB4zrIuXWnJ6nfLsZoc=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUAYJKoZIhvcNAQcCoIIEQTCCBD0CAQMxDTALBglghkgBZQMEAgEwbQYLKoZIhvcNAQkQAQSgXgRcMFoCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCA73/j9pLlDVS4HEC639Z0/SF+t65gOUeJ207Q9MqXDLwIMS3yv5BAQ2WLzlrtpGA8yMDIxMDMwMTAwMDAwMFqgggGVMIIBkTCCATegAwIBAgIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290MCAXDTk5MDEwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWjAVMRMwEQYDVQQDDApWZWN0b3IgVFNBMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAE0eIZ/ZsMnCGBI7ryzXRsiE6cbjpc/YthzV6MY5mj0HJJs9lKZgCpn+wKgDiF7/JyJ09D5LXr+Sxo02XJiQHogqNqMGgwHQYDVR0OBBYEFA3DvNHQAeyNu6NT/SEJ+AlUlIvfMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMA4GA1UdDwEB/wQEAwIHgDAWBgNVHSUBAf8EDDAKBggrBgEFBQcDCDAKBggqhkjOPQQDAgNIADBFAiEAwx2AnQ3SlhEV86+hNuPN5/cuIIN5JnlpeASqu/zP68YCIGoEaECs1E8Q5AsOY+zrfFJ3yOk803Z+tM8uY6YAbKZkoYHWMIHTMHsCAQEwCgYIKoZIzj0EAwIwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QXDTIxMDMwMTAwMDAwMFoYDzIwOTkwMTAxMDAwMDAwWqAyMDAwDQYDVR0UBAYCBGA8LoAwHwYDVR0jBBgwFoAUuHxTETG8+634FB2ax3QcyjAVRdkwCgYIKoZIzj0EAwIDSAAwRQIhAL7O7o6WZGeROQwHMuwXdeDpeWVqyRhxNvlUWTndliqCAiA+hQ0TwFw2b77NpWG9h1bHhx07qJmf7gOzpWynozq64TGCAUYwggFCAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCBTAtc/jOC0aWJ/oOcMiidaR0LYM/yhzeaZOw0gfgybqDBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEcwRQIgQQ5hEYade3HGByZEuWf27zr9V9Ldga6cLWB9geC1IowCIQC1NSAiB48XdW7vWEBDyvCxFK90lZ5Rf34dYAGR4pnBEQ==</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
<ArchiveTimeStamp Order="2">
<HashTree>
<Sequence Order="1">
<DigestValue>DwpwXLwsN9o8sU9utrjWQSFDR2QXjkhNcnUlChHZYOc=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUQYJKoZIhvcNAQcCoIIEQjCCBD4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCBh4He8nwCugv5gX9HmDD32xl3eVDnkzQd7qixW3aONUQINAPq+sfHlQwg/WmQ9zxgPMjAyMjAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1TCB0jB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMjAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRiHWIAMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0cAMEQCIAEwsY4NYTH5uFzArj1yeZPUIsRW+hQJ7Fu2YRU2jAm9AiBQWTWBdDf7uKKCKhJ6r9PirXpFRtzaQ83Ozam6wY/qCTGCAUcwggFDAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCDYJgHDdRKxgjwPl7eINidWaWDQlhucvIJwoFbchi5uXjBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEgwRgIhAN5DhmlVPLZwLCKhCprz4Nhq5dg1y2mRlMH6LwS1ThasAiEA+ysxS4RN2H5uQBSC1Y1pQvDBbzmLUaWKejVVFL3eoE8=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</xaip:xmlEvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

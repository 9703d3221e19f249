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
<xaip:protectedObjectPointer>MD-1</xaip:protectedObjectPointer>
</xaip:packageInfoUnit>
</xaip:versionManifest>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
</xaip:packageHeader>
<xaip:metaDataSection>
<xaip:metaDataObject metaDataID="MD-1" relatedObjects="DO-1">
<xaip:xmlMetaData><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause></xaip:xmlMetaData>
</xaip:metaDataObject>
</xaip:metaDataSection>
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
<CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</DigestValue>
<DigestValue>Iwxue8Aeym4bicIaRpD9IjcsjB4zrIuXWnJ6nfLsZoc=</DigestValue>
<DigestValue>bL8gHssEtR0v40S7JWz06H8K2sqNVlyAuTGGzE0FsHw=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUQYJKoZIhvcNAQcCoIIEQjCCBD4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCA7MmxiBQognV8//lNY8vBSGVP/8JUTGy96djlTfAuQawINAIjrmkDb3qbfUOXx3xgPMjAyMTAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1jCB0zB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMTAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRgPC6AMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQC+zu6OlmRnkTkMBzLsF3Xg6XllaskYcTb5VFk53ZYqggIgPoUNE8BcNm++zaVhvYdWx4cdO6iZn+4Ds6Vsp6M6uuExggFGMIIBQgIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQg0uw414OYPpF2VNXkDGd6yApjlINrPlRIB13V7xi1YFAwYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRHMEUCIBEb5VoDOMV4VSa9TshZXi4IB2AowENaj3piZChkusC9AiEAzeBeKiQu40pIV0dxrws6dMWcQ+e/YdlSnYc+/FsKpkg=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
<ArchiveTimeStamp Order="2">
<HashTree>
<Sequence Order="1">
<DigestValue>UIx/kynuiW2+zrAJ+9Y2OK6CvrRlcC1oa8sWyYv7geI=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>OE7T3eQJMJ/wpJqgpbGaH6uQURVtPPMJWx4cTpRyIgw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>5dceLPCOvQpofgSIGYZa1EYnqQSx3A4Pz9MnmYeyUAQ=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUAYJKoZIhvcNAQcCoIIEQTCCBD0CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCCXc+ebKiJjH4yuxbIoe9UIgxP3rPW9P2wOy54dAdLaLAINAMQVvuR2JGkMZpPQkRgPMjAyMjAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1TCB0jB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMjAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRiHWIAMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0cAMEQCIAEwsY4NYTH5uFzArj1yeZPUIsRW+hQJ7Fu2YRU2jAm9AiBQWTWBdDf7uKKCKhJ6r9PirXpFRtzaQ83Ozam6wY/qCTGCAUYwggFCAgEBMCYwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDALBglghkgBZQMEAgGggbIwGgYJKoZIhvcNAQkDMQ0GCyqGSIb3DQEJEAEEMC8GCSqGSIb3DQEJBDEiBCCUy3rCbol/5C3mEC2p09PwM/lbzB0KUiURiI9BaBek/jBjBgsqhkiG9w0BCRACLzFUMFIwUDBOBCCi6bdLp7BrZ5Yzs1iAlGS+fMiem6Y4FT4x9/TUkFXwmzAqMBqkGDAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdAIMFZpq9b+HnqExxG5IMAoGCCqGSM49BAMCBEcwRQIgb/DgFpLKq4JnBOR8PRksHK3eSvFknEbmVDEmNNX2RBgCIQCaCY+GiqeNxAysA7of0dXo/r6nsCwCxFHP/wFqHdBvlg==</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain><ArchiveTimeStampChain Order="2">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha512"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>h3I3Y3RFUiuFoWnbz3uSX02OBBJaWZJwNfIHoUEhRRGFDZFf9LvuKH9Xnf2pRXDRB6JNiY4Oh/c1Azr552R1Fg==</DigestValue>
<DigestValue>jAJ/8LsMYjAKadzJzD0s0HA/oZ+V9nkhP0feGbvSzqtMA4CfXDoDq+D3NG7Xw9fgk5BQJ7QuAyTdxMEQoBcOZA==</DigestValue>
<DigestValue>mkTyvGw6Xshq09YpsqogGK83kyfodpz0junmeXuyy/Qq1rHwch1uN42DoRvVq3hTcx891dhP1p1Bl1VCRRMSxQ==</DigestValue>
<DigestValue>1wCwPVA739h9yfOoZcZBrbq+KxfR9NfAu2wDcFRbz0htcyjs5NH2T+mMugzTgymZ6IEEtSImhkn5DVmXT1fgag==</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>jO41B9+26+4W2Co6doUaNDm1RoI62jwsx5ochowgZpKhPctoKeAT8T8zaIrA5B3GTU1bEPRtGxEe0ecm/Gcu2w==</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>r6XItWVR7BjgYWHdqdQDWtnnsoVQv6NAj28uFiPiFUGc89wVQKzGdQtY28Um9DZ0nonpjCodHU8rfo3Ojib8pw==</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEcgYJKoZIhvcNAQcCoIIEYzCCBF8CAQMxDTALBglghkgBZQMEAgEwgY4GCyqGSIb3DQEJEAEEoH8EfTB7AgEBBgWIN6cGAjBPMAsGCWCGSAFlAwQCAwRApOAcWKWbWrRu5a4Q8NtsDoXmly6TVFIeBsG6rr7f2zh7mirgzlljRxmKryxxj9HFd15Typ5XEUncSQCzhyu7XAINAM/abo+mrsb67rdslxgPMjAyMzAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1jCB0zB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMzAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRj/pWAMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQC2p8GvWN9S79bZlafe/tLVJaeQnRRx7PXNClfmVLhlywIgG4XEXkuid46YPm53+En9gIaDsd/Bqd/LAAXu/fxk2LkxggFGMIIBQgIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQgwnCiDq3S0GmXL7yi4QUhwruhVZ6Bt2gjVE+LJoFNdFQwYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRHMEUCIQCttuO3c2b+Ij5nvjfXqKLV917bEln9hpZrN7S3FT9eSgIgRYQNpiPby5KDP1mp4vJ37QtvmCpSy2Fk2X6xjPkPPDg=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</xaip:xmlEvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

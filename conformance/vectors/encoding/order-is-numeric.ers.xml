<?xml version="1.0" encoding="UTF-8"?>
<EvidenceRecord xmlns="urn:ietf:params:xml:ns:ers" Version="1.0">
<ArchiveTimeStampSequence><ArchiveTimeStampChain Order="1">
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></DigestMethod>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"></CanonicalizationMethod>
<ArchiveTimeStamp Order="1">
<HashTree>
<Sequence Order="1">
<DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</DigestValue>
</Sequence>
<Sequence Order="2">
<DigestValue>9F3NSd1hBpKW7pGGnrNAS1K8nslXBQigYf5W4H2gyMw=</DigestValue>
</Sequence>
<Sequence Order="3">
<DigestValue>H7DMM25bTVTWsW9eZy9iEk7zpNXqy6ujFwx8RgdaZGA=</DigestValue>
</Sequence>
<Sequence Order="4">
<DigestValue>bLP2dvSAZX+qa/WSVYJD1BXK0moHZ9qt+m7aAoqn4EI=</DigestValue>
</Sequence>
<Sequence Order="5">
<DigestValue>3UdGo46xBDRiMj1/pK/UiJLqMxXT54w+pY6ea5BmEZY=</DigestValue>
</Sequence>
<Sequence Order="6">
<DigestValue>rR9zjR/qg7C3AGFlbWarrlTP3joHHq968iToXjvkkuk=</DigestValue>
</Sequence>
<Sequence Order="7">
<DigestValue>crlz3NKUf/OEi0r5LEUOWsdLgExfqM9Tm83u/Hdqm3Q=</DigestValue>
</Sequence>
<Sequence Order="8">
<DigestValue>J2cbsTyFpZ9lafiTZLBQS1mvSXZCCUseU/wJLiIshEI=</DigestValue>
</Sequence>
<Sequence Order="9">
<DigestValue>XKTo1jNVauHNKXIiNlSFI5urLq+HuqIfUd25NqwBWEI=</DigestValue>
</Sequence>
<Sequence Order="10">
<DigestValue>x5rQe7H+kx5k9iawTRoCzqadKx1S+Lg6lF30PzeWb2s=</DigestValue>
</Sequence>
<Sequence Order="11">
<DigestValue>Dib5KV69+A4sJ71b1rUa813ywbF4gSaWN0eYikwFuCE=</DigestValue>
</Sequence>
</HashTree>
<TimeStamp>
<TimeStampToken Type="RFC3161">MIIEUQYJKoZIhvcNAQcCoIIEQjCCBD4CAQMxDTALBglghkgBZQMEAgEwbgYLKoZIhvcNAQkQAQSgXwRdMFsCAQEGBYg3pwYCMC8wCwYJYIZIAWUDBAIBBCCk0HdbPA9cyc5nh9Gl28niqOKZX/a6tFbjO+BTst/p9AINAOPupCj8AhvvgTYpvBgPMjAyMTAzMDEwMDAwMDBaoIIBlTCCAZEwggE3oAMCAQICDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAjAWMRQwEgYDVQQDDAtWZWN0b3IgUm9vdDAgFw05OTAxMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFowFTETMBEGA1UEAwwKVmVjdG9yIFRTQTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABNHiGf2bDJwhgSO68s10bIhOnG46XP2LYc1ejGOZo9BySbPZSmYAqZ/sCoA4he/ycidPQ+S16/ksaNNlyYkB6IKjajBoMB0GA1UdDgQWBBQNw7zR0AHsjbujU/0hCfgJVJSL3zAfBgNVHSMEGDAWgBS4fFMRMbz7rfgUHZrHdBzKMBVF2TAOBgNVHQ8BAf8EBAMCB4AwFgYDVR0lAQH/BAwwCgYIKwYBBQUHAwgwCgYIKoZIzj0EAwIDSAAwRQIhAMMdgJ0N0pYRFfOvoTbjzef3LiCDeSZ5aXgEqrv8z+vGAiBqBGhArNRPEOQLDmPs63xSd8jpPNN2frTPLmOmAGymZKGB1jCB0zB7AgEBMAoGCCqGSM49BAMCMBYxFDASBgNVBAMMC1ZlY3RvciBSb290Fw0yMTAzMDEwMDAwMDBaGA8yMDk5MDEwMTAwMDAwMFqgMjAwMA0GA1UdFAQGAgRgPC6AMB8GA1UdIwQYMBaAFLh8UxExvPut+BQdmsd0HMowFUXZMAoGCCqGSM49BAMCA0gAMEUCIQC+zu6OlmRnkTkMBzLsF3Xg6XllaskYcTb5VFk53ZYqggIgPoUNE8BcNm++zaVhvYdWx4cdO6iZn+4Ds6Vsp6M6uuExggFGMIIBQgIBATAmMBYxFDASBgNVBAMMC1ZlY3RvciBSb290AgwVmmr1v4eeoTHEbkgwCwYJYIZIAWUDBAIBoIGyMBoGCSqGSIb3DQEJAzENBgsqhkiG9w0BCRABBDAvBgkqhkiG9w0BCQQxIgQgR37ZeLdMsJA6GbXXxfahN+YldSj9hyVeNBSEP4WifGswYwYLKoZIhvcNAQkQAi8xVDBSMFAwTgQgoum3S6ewa2eWM7NYgJRkvnzInpumOBU+Mff01JBV8JswKjAapBgwFjEUMBIGA1UEAwwLVmVjdG9yIFJvb3QCDBWaavW/h56hMcRuSDAKBggqhkjOPQQDAgRHMEUCIQCWPW9ZKZwBtPm3iWIAr/r3vGBiiUEp4fcN3uBjQXuN8QIgWRz0g9fteMy5LyENg9Cz0yL6nnr71YbVygNXqE4hlnM=</TimeStampToken>
</TimeStamp>
</ArchiveTimeStamp>
</ArchiveTimeStampChain></ArchiveTimeStampSequence>
</EvidenceRecord>

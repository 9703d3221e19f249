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
<xaip:evidenceRecord AOID="AOID-7" VersionID="V001"><xaip:asn1EvidenceRecord><xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:part"/></xaip:asn1EvidenceRecord></xaip:evidenceRecord>
</xaip:credential>
</xaip:credentialsSection>
</xaip:XAIP>

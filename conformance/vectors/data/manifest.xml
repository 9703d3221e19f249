<?xml version="1.0" encoding="UTF-8"?>
<ds:Manifest xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:doc="urn:example:document" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:filter="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:xades="http://uri.etsi.org/01903/v1.3.2#" xmlns:xadesen="http://uri.etsi.org/19132/v1.1.1#">
<ds:Reference URI="contract.txt">
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>IiybDLwyaXwVOIb6auT1vUTv8imEDrGBy/9z8JHEWyI=</ds:DigestValue>
</ds:Reference>
</ds:Manifest>

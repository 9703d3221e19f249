<?xml version="1.0" encoding="UTF-8"?>
<SecuritySuitabilityPolicy xmlns="urn:ietf:params:xml:ns:dssc" version="1" lang="en">
<PolicyName><Name>A policy for test vectors</Name></PolicyName>
<Publisher><Name>erskit</Name></Publisher>
<PolicyIssueDate>2020-01-01T00:00:00Z</PolicyIssueDate>
<Algorithm>
<AlgorithmIdentifier><Name>sha256</Name><ObjectIdentifier>2.16.840.1.101.3.4.2.1</ObjectIdentifier></AlgorithmIdentifier>
<Evaluation><Validity></Validity></Evaluation>
</Algorithm>
<Algorithm>
<AlgorithmIdentifier><Name>ECDSA</Name><ObjectIdentifier>1.2.840.10045.2.1</ObjectIdentifier></AlgorithmIdentifier>
<Evaluation><Validity></Validity></Evaluation>
</Algorithm>
<Algorithm>
<AlgorithmIdentifier><Name>sha512</Name><ObjectIdentifier>2.16.840.1.101.3.4.2.3</ObjectIdentifier></AlgorithmIdentifier>
<Evaluation><Validity></Validity></Evaluation>
</Algorithm>
<Algorithm>
<AlgorithmIdentifier><Name>ML-DSA-44</Name><ObjectIdentifier>2.16.840.1.101.3.4.3.17</ObjectIdentifier></AlgorithmIdentifier>
<Evaluation><Validity></Validity></Evaluation>
</Algorithm>
</SecuritySuitabilityPolicy>

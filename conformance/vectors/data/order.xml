<?xml version="1.0" encoding="UTF-8"?>
<doc:Contract xmlns:doc="urn:example:document"><doc:Clause>The buyer pays 100 for the bridge.</doc:Clause><doc:Remark>not signed</doc:Remark></doc:Contract>

// Package ltap is the Long-term Archive Protocol of draft-ietf-ltans-ltap-05:
// its messages in DER, a Client, and a Server with the HTTP binding of §7.3.
//
// The draft's module cannot work as printed, so two repairs are taken from its
// revision -08: the content types are 1.3.6.1.5.5.11.1.4 and .5, and data is a
// list of Element that a request may leave out. The XML encoding, the e-mail
// binding and CMS protection are not implemented.
//
// Most callers need only Client, or Open. The source files are named for their
// part: message, client, server and import.
package ltap

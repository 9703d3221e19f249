package main

import "github.com/erskit/erskit/internal/trust/lists"

var listRemedies = []remedy{
	onError(lists.ErrNoList, "fetch them with: erskit lists update DIR"),
	onError(lists.ErrNotList, "lists are XML files, which erskit lists update DIR fetches"),
	onError(lists.ErrUnknownSigner, "if you have checked that certificate yourself, give it with --list-signer"),
	onError(lists.ErrRollback, "try again later, or remove that file if it is the wrong one"),
}

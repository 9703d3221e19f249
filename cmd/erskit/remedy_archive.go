package main

var archiveRemedies = []remedy{}

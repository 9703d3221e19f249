package main

var listRemedies = []remedy{}

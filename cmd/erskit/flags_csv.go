package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/archiving/audit"
)

const csvFormNames = "plain, excel or excel-semicolon"

func csvFormFlag() cli.Flag {
	return &cli.StringFlag{Name: "csv-form", Value: "plain", Usage: "the `FORM` of that table: " + csvFormNames}
}

func csvFormOf(ctx *cli.Context) (audit.CSVForm, error) {
	if !ctx.IsSet("csv-form") {
		return audit.PlainCSV, nil
	}
	if !ctx.IsSet("csv") {
		return audit.CSVForm{}, usageError(ctx, "--csv-form needs --csv")
	}
	switch name := ctx.String("csv-form"); name {
	case "plain":
		return audit.PlainCSV, nil
	case "excel":
		return audit.ExcelCSV, nil
	case "excel-semicolon":
		return audit.ExcelSemicolonCSV, nil
	default:
		return audit.CSVForm{}, usageError(ctx, fmt.Sprintf("--csv-form is %s, and not %q", csvFormNames, name))
	}
}

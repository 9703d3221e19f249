package audit

// CSVForm is a way to write the table. The cells are the same in each.
type CSVForm struct {
	start     string
	separator byte
}

// byteOrderMark tells Excel that a file is UTF-8, and not in the system's code page.
const byteOrderMark = "\ufeff"

// The forms. Excel splits at semicolons where the decimal mark is a comma, as in Germany.
var (
	PlainCSV          = CSVForm{separator: ','}
	ExcelCSV          = CSVForm{start: byteOrderMark, separator: ','}
	ExcelSemicolonCSV = CSVForm{start: byteOrderMark, separator: ';'}
)

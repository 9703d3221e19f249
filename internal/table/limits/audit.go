package limits

// ResultLineBytes bounds one line of the JSON results that are merged into a report.
const ResultLineBytes = 64 << 20

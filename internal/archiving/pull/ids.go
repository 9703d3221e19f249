package pull

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/sheet"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// List is the IDs that a user has brought, since S.4 cannot list them.
type List struct {
	// IDs are distinct, and in the order of the file.
	IDs []string
	// Repeats counts the lines that name an ID again.
	Repeats int
	// Above counts the lines before a header, which are taken for a title.
	Above int
}

// idTitles are the headers of the column of IDs, the most telling first.
var idTitles = []string{"aoid", "aoids", "archiveobjectid", "poid", "id", "ids"}

// idColumn returns -1 unless row is a header.
func idColumn(row []string) int {
	bare := strings.NewReplacer(" ", "", "_", "", "-", "")
	for _, wanted := range idTitles {
		isWanted := func(title string) bool { return strings.EqualFold(bare.Replace(title), wanted) }
		if column := slices.IndexFunc(row, isWanted); column >= 0 {
			return column
		}
	}
	return -1
}

// ReadList reads one ID a line, or the column AOID of a table.
func ReadList(file io.Reader) (list List, err error) {
	content, err := io.ReadAll(io.LimitReader(file, limits.MapBytes+1))
	if err == nil && len(content) > limits.MapBytes {
		err = limits.Exceeded("bytes in a list of IDs", limits.MapBytes)
	}
	if err != nil {
		return list, err
	}
	table, err := sheet.Read(content, 1, func(row []string) bool { return idColumn(row) >= 0 })
	if err != nil {
		return list, err
	}
	list.Above = table.LinesAbove()
	column := max(idColumn(table.Header), 0)
	seen := map[string]bool{}
	for row, err := range table.Rows() {
		if err != nil {
			return List{}, err
		}
		id := row.Cell(column)
		err = tresor.CheckAOID(id)
		switch {
		case id == "" || row.TooWide:
			return List{}, fmt.Errorf("line %d: %.80q is not one ID; give a table the header AOID above its IDs, and quote an ID that holds %q",
				row.Line, strings.Join(row.Cells, string(table.Delimiter)), table.Delimiter)
		case err != nil:
			return List{}, fmt.Errorf("line %d: %.80q is no ID, since %w", row.Line, id, err)
		case seen[id]:
			list.Repeats++
		default:
			seen[id] = true
			list.IDs = append(list.IDs, id)
		}
	}
	if len(list.IDs) == 0 {
		return list, errors.New("it has no ID; give one a line, or a table with the column AOID")
	}
	return list, nil
}

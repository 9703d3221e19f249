package audit

import (
	"maps"
	"slices"
	"strconv"
)

// chartYears is how many years get a column of their own.
const chartYears = 12

// chart is the renewals that are due, by year.
type chart struct {
	Columns []column
	// Earliest is the first year in the last column, if it is not empty.
	Earliest int
}

type column struct {
	Label               string
	Overdue             bool
	TimeStamp, HashTree int
	// The heights of the two kinds, in percent of the tallest column.
	TimeStampShare, HashTreeShare float64
}

func (c column) Total() int { return c.TimeStamp + c.HashTree }

// newChart returns nil if no renewal is known.
func newChart(due map[int]*dueYear, thisYear int) *chart {
	if len(due) == 0 {
		return nil
	}
	c := &chart{Columns: []column{{Label: "overdue", Overdue: true}}}
	for year := range chartYears {
		c.Columns = append(c.Columns, column{Label: strconv.Itoa(thisYear + year)})
	}
	c.Columns = append(c.Columns, column{Label: "later"})
	tallest := 0
	for year, count := range due {
		place := &c.Columns[min(max(year-thisYear+1, 0), chartYears+1)]
		place.TimeStamp += count.timeStamp
		place.HashTree += count.hashTree
		tallest = max(tallest, place.Total())
	}
	for i := range c.Columns {
		place := &c.Columns[i]
		place.TimeStampShare = 100 * float64(place.TimeStamp) / float64(tallest)
		place.HashTreeShare = 100 * float64(place.HashTree) / float64(tallest)
	}
	years := slices.Sorted(maps.Keys(due))
	if later, _ := slices.BinarySearch(years, thisYear+chartYears); later < len(years) {
		c.Earliest = years[later]
	}
	return c
}

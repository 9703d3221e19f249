package lists

import "time"

// union is the territory of the Commission's list of lists.
const union = "EU"

// states are those of the EU and the EEA. Greece is EL in the Union's own code.
var states = map[string]string{
	"AT": "Austria", "BE": "Belgium", "BG": "Bulgaria", "CY": "Cyprus", "CZ": "Czechia", "DE": "Germany",
	"DK": "Denmark", "EE": "Estonia", "EL": "Greece", "ES": "Spain", "FI": "Finland", "FR": "France",
	"GR": "Greece", "HR": "Croatia", "HU": "Hungary", "IE": "Ireland", "IS": "Iceland", "IT": "Italy",
	"LI": "Liechtenstein", "LT": "Lithuania", "LU": "Luxembourg", "LV": "Latvia", "MT": "Malta", "NL": "Netherlands",
	"NO": "Norway", "PL": "Poland", "PT": "Portugal", "RO": "Romania", "SE": "Sweden", "SI": "Slovenia",
	"SK": "Slovakia",
}

// TerritoryName returns a territory's code, with its name if that is known.
// Only the list of lists is fetched before its territory is known.
func TerritoryName(code string) string {
	if code == "" {
		return "the list of lists"
	}
	if state := states[code]; state != "" {
		return state + " (" + code + ")"
	}
	return code
}

// underEIDAS reports whether the Regulation governs what l says of the time t.
func (l *List) underEIDAS(t time.Time) bool {
	european := l.namedByUnion || states[l.Territory] != ""
	return european && !t.Before(eIDAS)
}

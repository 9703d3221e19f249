package rule

// Whole archives.
var (
	EvidenceLeftBehind = define("evidence-left-behind", Warns, "docs/audit.md", "")
)

// The inventory.
var (
	InventoryLost      = define("inventory-lost", Refutes, inventory, "")
	InventoryChanged   = define("inventory-changed", Refutes, inventory, "")
	InventoryWentBack  = define("inventory-went-back", Refutes, inventory, "")
	InventoryUnchecked = define("inventory-unchecked", Doubts, inventory, "")
	InventoryMoved     = define("inventory-moved", Warns, inventory, "")
	InventoryNew       = define("inventory-new", Informs, inventory, "")
)

const inventory = "docs/inventory.md"

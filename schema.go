package replay

import _ "embed" // for Schema

// Schema is the SQL that creates a database of the current format.
//
//go:embed schema.sql
var Schema string

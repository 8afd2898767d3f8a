// Package tempfile makes temporary files that cannot outlive the process.
package tempfile

import "os"

const prefix = "mm1filter-"

// Create returns a file that is gone once it is closed, or the process ends in any way.
func Create() (*os.File, error) { return create() }

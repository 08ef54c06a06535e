// Package provenance records the files that a result was made from.
package provenance

import (
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"

	"github.com/osmnet/osmnet/model"
)

// Input describes the file at path, which holds data.
func Input(path string, data []byte) model.Input {
	sum := sha256.Sum256(data)
	return model.Input{Name: filepath.Base(path), SHA256: hex.EncodeToString(sum[:])}
}

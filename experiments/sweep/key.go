package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/osmimport"
)

// caseKey digests all that a result depends on. Names and paths are left out,
// so a sweep may be moved or renamed and keep its results.
func caseKey(c *Case, programHash, mapHash string) string {
	settings := c.Settings
	settings.Progress = nil
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %s %q %#v %s %#v", programHash, mapHash, c.Roads, c.Area, describeScenario(&c.Scenario), settings))
	return hex.EncodeToString(sum[:16])
}

// A program is the running executable. Its hash stands for its version, since
// a version number does not change with every edit of the source.
type program struct {
	path, hash string
	info       os.FileInfo
}

var thisProgram = sync.OnceValues(func() (p program, err error) {
	if p.path, err = os.Executable(); err != nil {
		return p, err
	}
	if p.info, err = os.Stat(p.path); err != nil {
		return p, err
	}
	p.hash, err = hashFile(p.path)
	return p, err
})

// checkUnchanged fails if a worker started now would be another program.
func (p program) checkUnchanged() error {
	info, err := os.Stat(p.path)
	if err == nil && info.Size() == p.info.Size() && info.ModTime().Equal(p.info.ModTime()) {
		return nil
	}
	if hash, _ := hashFile(p.path); hash == p.hash {
		return nil
	}
	return fmt.Errorf("%s was replaced while it ran; run the command again", p.path)
}

// mapHashes hashes each map once.
type mapHashes map[string]func() (string, error)

func (h mapHashes) of(c *Case) (string, error) {
	if c.Graph != nil {
		return graphHash(c.Graph), nil
	}
	if h[c.File] == nil {
		h[c.File] = sync.OnceValues(func() (string, error) { return hashFile(c.File) })
	}
	return h[c.File]()
}

// graphHash returns the hash of what a graph was read from.
func graphHash(g *osmimport.Graph) (hash string) {
	for _, file := range g.Files {
		hash += file.SHA256
	}
	return hash
}

// hashFile returns the SHA-256 of a file, in hexadecimal.
func hashFile(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is a pipe or a device; save the map as a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", textfile.OpenError(path, err)
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", textfile.OpenError(path, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

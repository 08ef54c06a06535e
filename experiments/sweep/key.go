package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osmnet/osmnet/internal/format/textfile"
	"github.com/osmnet/osmnet/osmimport"
)

// caseKey digests all that a result depends on. Names and paths are left out,
// so a sweep may be moved or renamed and keep its results.
func caseKey(c *Case, programHash, mapHash string) string {
	settings := c.Settings
	settings.Progress = nil
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %s %q %#v %s %#v %t %t",
		programHash, mapHash, c.Roads, c.Area, describeScenario(&c.Scenario), settings, c.Retime, c.wantsDelay()))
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
	p.hash, err = hashFile(context.Background(), p.path)
	return p, err
})

// checkUnchanged fails if a worker started now would be another program.
func (p program) checkUnchanged() error {
	info, err := os.Stat(p.path)
	if err == nil && info.Size() == p.info.Size() && info.ModTime().Equal(p.info.ModTime()) {
		return nil
	}
	if hash, _ := hashFile(context.Background(), p.path); hash == p.hash {
		return nil
	}
	return fmt.Errorf("%s was replaced while it ran; run the command again", p.path)
}

// mapHashes hashes each map and each given graph or network once.
type mapHashes map[mapKey]func() (string, error)

func (h mapHashes) of(ctx context.Context, c *Case) (string, error) {
	key := mapKey{file: c.File, graph: c.Graph, network: c.Network}
	if h[key] == nil {
		h[key] = sync.OnceValues(func() (string, error) {
			switch {
			case key.network != nil:
				return hashNetwork(*key.network)
			case key.graph != nil:
				return hashGraph(*key.graph)
			}
			return hashFile(ctx, key.file)
		})
	}
	return h[key]()
}

// hashGraph digests the graph itself, since its maker may have cut or changed it in any way.
func hashGraph(g osmimport.Graph) (string, error) {
	hash, sources := sha256.New(), sourceHash(&g)
	g.Files = nil
	if err := json.MarshalWrite(hash, &g, json.Deterministic(true), jsontext.AllowInvalidUTF8(true)); err != nil {
		return "", fmt.Errorf("the case's graph is not sound: %w", err)
	}
	return sources + hex.EncodeToString(hash.Sum(nil)), nil
}

// sourceHash returns the hash of what a graph was read from.
func sourceHash(g *osmimport.Graph) (hash string) {
	for _, file := range g.Files {
		hash += file.SHA256
	}
	return hash
}

// hashFile returns the SHA-256 of a file, in hexadecimal.
func hashFile(ctx context.Context, path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is a pipe or a device; save the map as a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", textfile.OpenError(path, err)
	}
	defer func() { _ = file.Close() }()
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", textfile.OpenError(path, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

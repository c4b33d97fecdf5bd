//go:build unix

package main

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"os"
	"strings"

	"github.com/piprate/json-gold/ld"
)

// hashWithJSONGold drives json-gold at its best. Its own parser of documents and
// its string API both take quadratic time, so it gets lines and gives quads.
func hashWithJSONGold(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	dataset, seen := ld.NewRDFDataset(), map[string]bool{}
	for line := range strings.Lines(string(text)) {
		if seen[line] {
			continue
		}
		seen[line] = true
		one, err := ld.ParseNQuads(line)
		if err != nil {
			return "", err
		}
		for name, quads := range one.Graphs {
			dataset.Graphs[name] = append(dataset.Graphs[name], quads...)
		}
	}
	algorithm := ld.NewNormalisationAlgorithm(ld.AlgorithmURDNA2015)
	algorithm.Normalize(dataset)

	digest := sha256.New()
	out, serializer := bufio.NewWriter(digest), new(ld.NQuadRDFSerializer)
	for _, quad := range algorithm.Quads() {
		graph := "@default"
		if quad.Graph != nil {
			graph = quad.Graph.GetValue()
		}
		if err := serializer.SerializeTo(out, &ld.RDFDataset{Graphs: map[string][]*ld.Quad{graph: {quad}}}); err != nil {
			return "", err
		}
	}
	err = out.Flush()
	return fmt.Sprintf("%x", digest.Sum(nil)), err
}

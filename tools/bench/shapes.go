//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// shape makes line i of n.
type shape struct {
	name string
	line func(i, n int) string
}

const site = "http://example.org/"

func scramble(i int) uint64 { return rand.NewPCG(uint64(i), 52).Uint64() }

func resource(i int) string { return fmt.Sprintf("<%sresource/item%d>", site, i) }

func predicate(i int) string { return fmt.Sprintf("<%svocabulary/p%d>", site, i%10) }

func literal(i int) string { return fmt.Sprintf(`"value %016x number %d"`, scramble(i), i) }

// describe gives each subject ten predicates. Half the objects are distinct literals.
func describe(subject func(int) string) func(i, n int) string {
	return func(i, n int) string {
		object := literal(i)
		if i%2 == 1 {
			object = resource(int(scramble(i) % uint64(n/10)))
		}
		return subject(i/10) + " " + predicate(i) + " " + object
	}
}

func ground() shape { return shape{"no blank nodes", describe(resource)} }

func halfBlank() shape {
	return shape{"half on blank nodes", describe(func(i int) string {
		if i%2 == 1 {
			return fmt.Sprint("_:node", i)
		}
		return resource(i)
	})}
}

func shapes() []shape {
	deep, long := site+strings.Repeat("a/long/shared/path/", 10), strings.Repeat("lorem ipsum ", 80)
	return []shape{
		ground(), halfBlank(),
		{"one subject", describe(func(int) string { return resource(0) })},
		{"all terms distinct", func(i, n int) string { return resource(i) + " " + resource(n+i) + " " + literal(i) }},
		{"long shared prefixes", func(i, n int) string { return strings.ReplaceAll(describe(resource)(i, n), site, deep) }},
		{"long literals", func(i, _ int) string {
			return fmt.Sprintf(`%s %s "%s%x"`, resource(i/10), predicate(i), long, scramble(i))
		}},
		{"many graphs", func(i, n int) string { return describe(resource)(i, n) + " " + resource(n+i/4) }},
		{"look-alike blank trees", func(i, _ int) string {
			if tree, child := i/6, i%3; i%6 < 3 {
				return fmt.Sprintf("_:t%d %s _:t%[1]dc%[3]d", tree, predicate(0), child)
			}
			return fmt.Sprintf(`_:t%dc%d %s "leaf"`, i/6, i%3, predicate(1))
		}},
	}
}

// generate writes the lines in shuffled order. A child's peak memory counts its
// parent's, so the order is computed and not stored.
func (b *bench) generate(s shape, n int) string {
	path := filepath.Join(b.dir, fmt.Sprintf("%s %d.nq", s.name, n))
	file := must(os.Create(path))
	out := bufio.NewWriter(file)
	for i := range n {
		must(out.WriteString(s.line(shuffled(i, n), n) + " .\n"))
	}
	must(0, out.Flush())
	must(0, file.Close())
	return path
}

// shuffled permutes the numbers below n: a Feistel network, run until it lands there.
func shuffled(i, n int) int {
	half := 1
	for 1<<(2*half) < n {
		half++
	}
	for {
		for round := range 4 {
			left, right := i>>half, i&(1<<half-1)
			i = right<<half | (left^int(scramble(4*right+round)>>33))&(1<<half-1)
		}
		if i < n {
			return i
		}
	}
}

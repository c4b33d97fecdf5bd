// Release builds the release archives and their SHA256SUMS. One commit and one Go
// version always give the same bytes. Run it from the module's root:
//
//	go run ./tools/release [-o DIR] [OS/ARCH...]
package main

import (
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "where the archives go")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = []string{"darwin/amd64", "darwin/arm64", "linux/amd64", "linux/arm64", "windows/amd64", "windows/arm64"}
	}
	if err := release(*dir, targets); err != nil {
		log.Fatal(err)
	}
}

func release(dir string, targets []string) error {
	manual, err := readManual()
	if err := cmp.Or(err, os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		program, err := build(system, arch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		folder, extension, pack := "rdfhash-"+system+"-"+arch, ".tar.gz", packTarball
		if system == "windows" {
			program.name, extension, pack = program.name+".exe", ".zip", packZip
		}
		archive, err := pack(folder, append([]member{program}, manual...))
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, folder+extension), archive, 0o666)
		}
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), folder+extension)
	}
	fmt.Print(string(sums))
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

func readManual() (files []member, err error) {
	for _, pattern := range []string{"README.md", "SPEC-NOTES.md", "docs/*.md", "examples/*"} {
		paths, _ := filepath.Glob(pattern) // the patterns are sound
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			files = append(files, member{filepath.ToSlash(path), 0o644, content})
		}
	}
	return files, nil
}

func build(system, arch string) (member, error) {
	dir, err := os.MkdirTemp("", "rdfhash-release")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	path := filepath.Join(dir, "rdfhash")
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/rdfhash")
	cmd.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0", "GOFLAGS=-mod=readonly", "GOAMD64=v1", "GOARM64=v8.0")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return member{}, err
	}
	content, err := os.ReadFile(path)
	return member{"rdfhash", 0o755, content}, err
}

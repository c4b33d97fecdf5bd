package vc

import (
	"bytes"
	"crypto"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/internal/build"
	"github.com/rdfhash/rdfhash/internal/input"
	"github.com/rdfhash/rdfhash/internal/jsontree"
	"github.com/rdfhash/rdfhash/rdf"
)

// The Multikey headers.
const (
	ed25519Header = "\xED\x01"
	p256Header    = "\x80\x24"
	p384Header    = "\x81\x24"
	headerSize    = 2
)

var (
	errKey        = errors.New("this is not an Ed25519, P-256 or P-384 public key, in PEM or Multikey")
	errPrivateKey = errors.New("this holds a private key, which rdfhash never handles; give the public key alone, as from openssl pkey -pubout")
)

// Key is an Ed25519, P-256 or P-384 public key. Keys can be compared with ==.
type Key struct{ header, point string }

// NewKey takes an [ed25519.PublicKey] or an [*ecdsa.PublicKey].
func NewKey(public crypto.PublicKey) (Key, error) {
	switch k := public.(type) {
	case ed25519.PublicKey:
		return checked(Key{ed25519Header, string(k)})
	case *ecdsa.PublicKey:
		for _, key := range []Key{{header: p256Header}, {header: p384Header}} {
			if k == nil || k.Curve != key.curve() {
				continue
			}
			point, err := k.Bytes() // 04, x, y
			if err != nil {
				break
			}
			point[0] = 2 + point[len(point)-1]&1
			return checked(Key{key.header, string(point[:1+len(point)/2])})
		}
	}
	return Key{}, errKey
}

// ParseKey reads a public key: PEM, a Multikey string, a did:key, or a JSON
// object with a publicKeyMultibase.
func ParseKey(file []byte) (Key, error) {
	decoded, _, err := input.Text(bytes.NewReader(file))
	if err != nil {
		return Key{}, errKey
	}
	file, _ = io.ReadAll(decoded) // from memory
	text := strings.TrimSpace(string(file))
	block, _ := pem.Decode(file)
	switch {
	case strings.Contains(text, "PRIVATE KEY-") || strings.Contains(text, `"secretKey`) || strings.Contains(text, `"privateKey`):
		return Key{}, errPrivateKey
	case block != nil:
		public, err := x509.ParsePKIXPublicKey(block.Bytes)
		if err != nil {
			return Key{}, errKey
		}
		return NewKey(public)
	case strings.HasPrefix(text, "did:key:"):
		return parseDIDKey(text)
	case strings.HasPrefix(text, "{"):
		limits := build.NewLimits(rdf.Limits{})
		if root, err := jsontree.Read(bytes.NewReader(file), &limits, nil); err == nil && root.Get("publicKeyMultibase") != nil {
			text = root.Get("publicKeyMultibase").Text
		}
	}
	return parseMultikey(text)
}

func parseDIDKey(url string) (Key, error) {
	key, fragment, hasFragment := strings.Cut(strings.TrimPrefix(url, "did:key:"), "#")
	if hasFragment && fragment != key {
		return Key{}, errors.New("the did:key names one key and its fragment another")
	}
	return parseMultikey(key)
}

func parseMultikey(text string) (Key, error) {
	decoded := string(decodeBase58(text))
	if len(decoded) < headerSize {
		return Key{}, errKey
	}
	return checked(Key{decoded[:headerSize], decoded[headerSize:]})
}

func checked(k Key) (Key, error) {
	if k.header == ed25519Header && len(k.point) == ed25519.PublicKeySize && !hasSmallOrder(k.point) || k.curve() != nil && k.ecdsa() != nil {
		return k, nil
	}
	return Key{}, errKey
}

// hasSmallOrder finds the Ed25519 keys under which one signature fits many
// documents. X25519 refuses exactly those points, once they are mapped to its curve.
func hasSmallOrder(point string) bool {
	digits := []byte(point)
	slices.Reverse(digits)
	digits[0] &= 0x7F
	y, one := new(big.Int).SetBytes(digits), big.NewInt(1)
	prime := new(big.Int).Sub(new(big.Int).Lsh(one, 255), big.NewInt(19))
	inverse := new(big.Int).ModInverse(new(big.Int).Sub(one, y), prime)
	if inverse == nil {
		return true
	}
	y.Add(y, one).Mul(y, inverse).Mod(y, prime).FillBytes(digits) // u = (1+y)/(1-y)
	slices.Reverse(digits)
	public, err := ecdh.X25519().NewPublicKey(digits)
	if err != nil {
		return true
	}
	anyScalar, err := ecdh.X25519().NewPrivateKey(make([]byte, len(digits)))
	if err == nil {
		_, err = anyScalar.ECDH(public)
	}
	return err != nil
}

// String returns the key as a Multikey. The zero Key gives the empty string.
func (k Key) String() string {
	if k == (Key{}) {
		return ""
	}
	return encodeBase58([]byte(k.header + k.point))
}

// curve is nil for Ed25519.
func (k Key) curve() elliptic.Curve {
	switch k.header {
	case p256Header:
		return elliptic.P256()
	case p384Header:
		return elliptic.P384()
	}
	return nil
}

func (k Key) digest() hash.Digest {
	if k.header == p384Header {
		return hash.SHA384
	}
	return hash.SHA256
}

func (k Key) ecdsa() *ecdsa.PublicKey {
	x, y := elliptic.UnmarshalCompressed(k.curve(), []byte(k.point))
	if x == nil {
		return nil
	}
	size := len(k.point) - 1
	public, _ := ecdsa.ParseUncompressedPublicKey(k.curve(), slices.Concat([]byte{4}, x.FillBytes(make([]byte, size)), y.FillBytes(make([]byte, size))))
	return public
}

// verifies takes an ECDSA signature as r and s side by side.
func (k Key) verifies(message, signature []byte) bool {
	if k.curve() == nil {
		return ed25519.Verify(ed25519.PublicKey(k.point), message, signature)
	}
	size := len(k.point) - 1
	return len(signature) == 2*size &&
		ecdsa.Verify(k.ecdsa(), sum(k.digest(), message), new(big.Int).SetBytes(signature[:size]), new(big.Int).SetBytes(signature[size:]))
}

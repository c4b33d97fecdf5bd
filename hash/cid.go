package hash

import (
	"fmt"

	"github.com/ipfs/go-cid"
	"github.com/multiformats/go-multihash"

	"github.com/rdfhash/rdfhash/canon"
	"github.com/rdfhash/rdfhash/internal/term"
)

func (d Digest) multihashCode() uint64 {
	switch d {
	case SHA256:
		return multihash.SHA2_256
	case SHA384:
		return 0x20 // sha2-384, which the multihash package has no name for
	case SHA512:
		return multihash.SHA2_512
	default:
		return multihash.BLAKE3
	}
}

// CID returns the ID as a CIDv1 with the raw codec, in base32. A CID names the
// digest, but neither the form nor the algorithm. The zero ID gives the empty
// string.
func (id ID) CID() string {
	encoded, err := multihash.Encode(id.Bytes(), id.digest.multihashCode())
	if err != nil || id == (ID{}) {
		return ""
	}
	return cid.NewCidV1(cid.Raw, encoded).String()
}

// ParseCID reads what [ID.CID] writes, given the two things that a CID leaves
// out. Empty names mean the defaults.
func ParseCID(text string, algorithm canon.Algorithm, form Form) (ID, error) {
	if parsed, err := cid.Decode(text); err == nil && parsed.Type() == cid.Raw {
		decoded, err := multihash.Decode(parsed.Hash())
		for _, digest := range []Digest{BLAKE3, SHA256, SHA384, SHA512} {
			if err == nil && decoded.Code == digest.multihashCode() {
				return NewID(algorithm, form, digest, decoded.Digest)
			}
		}
	}
	return ID{}, fmt.Errorf("%s is not a raw CID with a known digest", term.Quote(text))
}

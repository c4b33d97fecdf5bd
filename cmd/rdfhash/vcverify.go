package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rdfhash/rdfhash/internal/term"
	"github.com/rdfhash/rdfhash/vc"
)

const verifyCaveat = "This checks signatures only: not whether a key speaks for the issuer, nor dates, nor status."

type verifyRecord struct {
	File     string        `json:"file"`
	Verified bool          `json:"verified"`
	Proofs   []proofRecord `json:"proofs"`
	// NestedProofs are signed as data, but not checked.
	NestedProofs int    `json:"nestedProofs"`
	Error        string `json:"error,omitempty"`
	Note         string `json:"note"`
}

type proofRecord struct {
	Verified           bool   `json:"verified"`
	Suite              string `json:"suite,omitempty"`
	Key                string `json:"key,omitempty"`
	VerificationMethod string `json:"verificationMethod,omitempty"`
	ProofPurpose       string `json:"proofPurpose,omitempty"`
	Error              string `json:"error,omitempty"`
}

func (a *app) vcVerifyCommand() *cobra.Command {
	c := &credential{app: a}
	cmd := &cobra.Command{
		Use:   "verify [FILE]",
		Short: "Check every proof of a document",
		Long: `Check every proof of a document, sets and chains included, and name the key that
made each. Exit 1 for a bad signature, and 2 if there is no proof or one cannot
be checked.

` + verifyCaveat,
		Example: "  rdfhash vc verify signed.json\n  rdfhash vc verify --key issuer.pem --json signed.json",
	}
	a.flags.addJSON(cmd)
	return c.command(cmd, c.verify)
}

func (c *credential) verify(ctx context.Context, out *output) error {
	report, failure := vc.Verify(ctx, c.document, c.opts)
	record := verifyRecord{File: c.name, Verified: failure == nil, Proofs: []proofRecord{}, NestedProofs: report.Nested, Note: verifyCaveat}
	if failure != nil {
		if record.Error = c.describe(inFile(c.name, failure)); len(report.Proofs) == 0 {
			c.report(inFile(c.name, failure))
		}
	}
	for _, result := range report.Proofs {
		proof := proofRecord{result.Err == nil, result.Suite, result.Key.String(), result.VerificationMethod, result.Purpose, ""}
		if result.Err != nil {
			proof.Error = c.describe(inFile(c.name, result.Err))
			c.report(inFile(c.name, result.Err))
		}
		if record.Proofs = append(record.Proofs, proof); errors.Is(result.Err, vc.ErrBadSignature) {
			failure = result.Err // it settles the matter, whatever else could not be checked
		}
	}
	if failure != nil {
		c.setStatus(statusOf(failure))
	}
	if c.flags.json {
		return writeJSON(out, record)
	}
	record.print(out)
	return nil
}

func (r verifyRecord) print(out *output) {
	for i, proof := range r.Proofs {
		if proof.Verified {
			out.line(fmt.Sprintf("proof %d: OK: %s, for %s, signed by did:key:%s", i+1, proof.Suite, term.Quote(proof.ProofPurpose), proof.Key))
		} else {
			out.line(fmt.Sprintf("proof %d: FAILED", i+1))
		}
	}
	if r.NestedProofs > 0 {
		out.line("Not checked: ", counted(r.NestedProofs, "proof"), " deeper in the document. Verify each embedded credential by itself.")
	}
	if len(r.Proofs) > 0 {
		out.line(verifyCaveat)
	}
}

package main

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rdfhash/rdfhash/vc"
)

// credential holds the arguments of a vc command, and the files that they name.
type credential struct {
	*app
	keyFiles                 []string
	proofFile, signatureFile string

	name                       string
	document, proof, signature []byte
	opts                       vc.Options
}

func (a *app) vcCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:   "vc input|attach|verify",
		Short: "Make and check the signature input of verifiable credentials",
		Long: `Make and check W3C Data Integrity proofs, without ever handling a private key.

The suites are eddsa-rdfc-2022, ecdsa-rdfc-2019, Ed25519Signature2020,
eddsa-jcs-2022 and ecdsa-jcs-2019. JSON-LD is always strict here.`,
	}, a.vcInputCommand(), a.vcAttachCommand(), a.vcVerifyCommand())
}

func (c *credential) command(cmd *cobra.Command, act func(context.Context, *output) error) *cobra.Command {
	cmd.Flags().StringArrayVar(&c.keyFiles, "key", nil, "take the public key in `FILE` (PEM or Multikey) instead of the proof's did:key; may be repeated")
	c.flags.addContexts(cmd)
	c.flags.addLimits(cmd)
	return c.app.command(cmd, 0, 1, func(cmd *cobra.Command, args []string, out *output) error {
		c.name = orStdin(args)[0]
		if err := c.load(); err != nil {
			return err
		}
		return inFile(c.name, act(cmd.Context(), out))
	})
}

func (c *credential) addProofFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.proofFile, "proof", "", "take the options of a new proof from the JSON in `FILE`")
}

func (c *credential) load() (err error) {
	c.opts = vc.Options{Limits: c.flags.limits(), MaxWork: int64(c.flags.maxWork)}
	if c.opts.Contexts, err = c.flags.openContexts(); err != nil {
		return err
	}
	if err := c.beginReading(slices.Concat([]string{c.name, c.proofFile, c.signatureFile}, c.keyFiles)...); err != nil {
		return err
	}
	if c.document, err = c.readWhole(c.name); err == nil && c.proofFile != "" {
		c.proof, err = c.readWhole(c.proofFile)
	}
	if err == nil && c.signatureFile != "" {
		c.signature, err = c.readWhole(c.signatureFile)
	}
	if err != nil {
		return err
	}
	for _, name := range c.keyFiles {
		text, err := c.readWhole(name)
		if err != nil {
			return err
		}
		key, err := vc.ParseKey(text)
		if err != nil {
			return inFile(name, err)
		}
		c.opts.Keys = append(c.opts.Keys, key)
	}
	return nil
}

func (a *app) vcInputCommand() *cobra.Command {
	c := &credential{app: a}
	var raw, explain bool
	var index count
	cmd := &cobra.Command{
		Use:   "input [FILE]",
		Short: "Print the exact bytes to sign",
		Long: `Print the exact bytes to sign, in hex: the hash of the proof's options, then the
hash of the document. Without --proof, print a line for each of the document's proofs.`,
		Example: `  rdfhash vc input signed.json
  rdfhash vc input --explain signed.json
  rdfhash vc input --proof proof.json --raw unsigned.json -o input.bin`,
	}
	c.addProofFlag(cmd)
	cmd.Flags().BoolVar(&raw, "raw", false, "write the bytes themselves")
	cmd.Flags().BoolVar(&explain, "explain", false, "show both canonical texts and their hashes")
	cmd.Flags().Var(&index, "index", "take only the document's Nth proof, counting from 1")
	cmd.MarkFlagsMutuallyExclusive("raw", "explain")
	cmd.MarkFlagsMutuallyExclusive("proof", "index")
	return c.command(cmd, func(ctx context.Context, out *output) error {
		inputs, err := c.inputs(ctx, index)
		switch {
		case err != nil:
			return err
		case raw && len(inputs) > 1:
			return fmt.Errorf("the document has %d proofs; pick one with --index", len(inputs))
		case raw:
			if err = out.refuseBinary("--raw output"); err == nil {
				_, err = out.Write(inputs[0].Bytes())
			}
			return err
		}
		for _, in := range inputs {
			if explain {
				explainInput(out, in)
			}
			out.line(hex.EncodeToString(in.Bytes()))
		}
		return nil
	})
}

func (c *credential) inputs(ctx context.Context, index count) ([]vc.Input, error) {
	if c.proofFile != "" {
		in, err := vc.NewInput(ctx, c.document, c.proof, c.opts)
		return []vc.Input{in}, err
	}
	inputs, err := vc.Inputs(ctx, c.document, c.opts)
	switch {
	case err != nil || index == 0:
		return inputs, err
	case int64(index) > int64(len(inputs)):
		return nil, fmt.Errorf("the document has only %s", counted(len(inputs), "proof"))
	}
	return inputs[index-1 : index], nil
}

func explainInput(out *output, in vc.Input) {
	part := func(name string, text, sum []byte) {
		out.line("# ", name, ", canonical under ", in.Suite)
		out.line(strings.TrimSuffix(string(text), "\n"))
		out.line("# its ", string(in.Digest))
		out.line(hex.EncodeToString(sum), "\n")
	}
	part("proof configuration", in.ProofText, in.ProofHash)
	part("document", in.DocumentText, in.DocumentHash)
	out.line("# bytes to sign")
}

func (a *app) vcAttachCommand() *cobra.Command {
	c := &credential{app: a}
	cmd := &cobra.Command{
		Use:   "attach --signature FILE [FILE]",
		Short: "Add a signature made elsewhere as a proof",
		Long: `Check a signature made elsewhere, and print the document with it as a proof.
Without --proof, it completes the document's proof that lacks a proofValue.`,
		Example: "  rdfhash vc attach --proof proof.json --signature signature.bin unsigned.json -o signed.json",
	}
	c.addProofFlag(cmd)
	cmd.Flags().StringVar(&c.signatureFile, "signature", "", "the `FILE` with the signature: raw or DER; as bytes, hex, base64 or multibase")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if c.signatureFile == "" {
			return usageError(cmd, errors.New("name the signature's file with --signature"))
		}
		return nil
	}
	return c.command(cmd, func(ctx context.Context, out *output) error {
		signed, err := vc.Attach(ctx, c.document, c.proof, c.signature, c.opts)
		if err == nil {
			_, err = out.Write(signed)
		}
		return err
	})
}

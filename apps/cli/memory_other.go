//go:build !linux

package cli

// heedAddressLimit has nothing to do where the address space is not limited in practice.
func heedAddressLimit() {}

// Finetone is a terminal spectrum viewer that reads between the FFT's bins.
package main

import (
	"os"

	"finetone/ui/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

//go:build !unix && !windows

package sumoprog

import "os/exec"

func startTied(command *exec.Cmd) (kill func(), err error) { return func() {}, command.Start() }

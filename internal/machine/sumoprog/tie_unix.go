//go:build unix

package sumoprog

import (
	"os/exec"
	"sync"
	"syscall"
)

// startTied starts a command in the process group of a watchdog, which kills the
// group when its input closes: at the call of kill, or however this process ends.
// Linux's own signal at a parent's death would not reach the children of a script.
func startTied(command *exec.Cmd) (kill func(), err error) {
	watchdog := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0") //nolint:noctx // It must outlast the context.
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := watchdog.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := watchdog.Start(); err != nil {
		return nil, err
	}
	kill = sync.OnceFunc(func() {
		_ = lifeline.Close()
		_ = watchdog.Wait() // It kills itself too.
	})
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: watchdog.Process.Pid}
	if err := command.Start(); err != nil {
		kill()
		return nil, err
	}
	return kill, nil
}

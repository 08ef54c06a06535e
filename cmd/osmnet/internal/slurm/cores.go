package slurm

import (
	"os"
	"runtime"
	"strconv"
)

// KeepToGrantedCores lowers GOMAXPROCS to the cores that Slurm has granted this
// task, unless the user has set it. Not every cluster pins a task to its cores.
func KeepToGrantedCores() {
	granted, err := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	if err == nil && 0 < granted && granted < runtime.GOMAXPROCS(0) && os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(granted)
	}
}

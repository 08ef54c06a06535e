package slurm

import (
	"runtime"
	"slices"
	"testing"
)

func TestOptionInEverySpelling(t *testing.T) {
	for line, want := range map[string]string{
		"--output=a.log": "a.log", "--output a.log": "a.log", "--out=a.log": "a.log", "-o a.log": "a.log", "-oa=.log": "a=.log",
		`--mem=1G -o x --output="a b"`:                               "a b",
		`--comment="see -o x" -O --open-mode=append --oversubscribe`: "",
	} {
		if got := splitOptions([]string{line}).value("output", "o"); got != want {
			t.Errorf("%s gives the output %q, want %q", line, got, want)
		}
	}
}

func TestUsersArrayPicksShards(t *testing.T) {
	for text, want := range map[string]string{
		"": "1-6", "%2": "1-6%2", "0-5%4": "1-6%4", "1-5:2,4": "1,3-5",
		"1-7": "", "3-1": "", "1-3:0": "", "1-3%": "", "all": "",
	} {
		got := ""
		if wanted, throttle, err := parseArray(text, 6); err == nil {
			got = ranges(slices.DeleteFunc([]int{1, 2, 3, 4, 5, 6}, func(shard int) bool { return !wanted(shard) })) + throttle
		}
		if got != want {
			t.Errorf("--array=%s gives %q, want %q", text, got, want)
		}
	}
}

func TestGrantedCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		granted, user string
		want          int
	}{{"3", "", 3}, {"3", "8", 8}, {"64", "", 8}, {"", "", 8}} {
		runtime.GOMAXPROCS(8)
		t.Setenv("SLURM_CPUS_PER_TASK", c.granted)
		t.Setenv("GOMAXPROCS", c.user)
		if KeepToGrantedCores(); runtime.GOMAXPROCS(0) != c.want {
			t.Errorf("%+v: got %d cores", c, runtime.GOMAXPROCS(0))
		}
	}
}

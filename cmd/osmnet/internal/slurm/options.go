package slurm

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// options are the words of the user's options for sbatch.
type options []string

var optionWord = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\S)+`)

func splitOptions(lines []string) options {
	return optionWord.FindAllString(strings.Join(lines, " "), -1)
}

// value returns the last value of an option, or "". Like sbatch, it takes the
// start of a long name for the whole, and a value that is joined on or comes next.
func (o options) value(long, short string) (value string) {
	for i, word := range o {
		name, joined, _ := strings.Cut(word, "=")
		if short != "" && strings.HasPrefix(word, "-"+short) {
			joined = word[len("-"+short):]
		} else if len(name) <= len("--") || !strings.HasPrefix("--"+long, name) {
			continue
		}
		if value = joined; value == "" && i+1 < len(o) {
			value = o[i+1]
		}
	}
	return strings.Trim(value, `"'`)
}

var indexRange = regexp.MustCompile(`^(\d{1,9})(?:-(\d{1,9})(?::([1-9]\d{0,8}))?)?$`)

// parseArray reads a value of --array, such as 1-9:2,12%4. It says which shards
// that picks, all if it has no indices, and returns its limit on running tasks.
func parseArray(text string, shards int) (wanted func(shard int) bool, throttle string, err error) {
	wrong := fmt.Errorf("sbatch's --array is %q; give shards from 1 to %d, a limit on running tasks, or both, as in 1-%[2]d%%4", text, shards)
	indices, limit, limited := strings.Cut(text, "%")
	if limited {
		if _, err := strconv.ParseUint(limit, 10, 32); err != nil {
			return nil, "", wrong
		}
		throttle = "%" + limit
	}
	if indices == "" {
		return func(int) bool { return true }, throttle, nil
	}
	picked := make([]bool, shards+1)
	for part := range strings.SplitSeq(indices, ",") {
		match := indexRange.FindStringSubmatch(part)
		if match == nil {
			return nil, "", wrong
		}
		first, _ := strconv.Atoi(match[1])
		last, _ := strconv.Atoi(cmp.Or(match[2], match[1]))
		step, _ := strconv.Atoi(cmp.Or(match[3], "1"))
		if first > last || last > shards {
			return nil, "", wrong
		}
		for index := first; index <= last; index += step {
			picked[cmp.Or(index, shards)] = true // As with --shard, 0 is the last.
		}
	}
	return func(shard int) bool { return picked[shard] }, throttle, nil
}

// ranges writes ascending numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := strconv.Itoa(numbers[0])
		if n > 1 {
			part += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}

#!/usr/bin/env bash
# Runs "osmnet paper" afresh with both methods, and puts its tables between the
# marks in docs/paper.md and docs/methods.md, and its figure into docs/img. Run
# it on a quiet machine.
# shellcheck source=scripts/measure.sh
source "$(dirname "$0")/measure.sh"
cd "$root"
go build -o "$work" ./cmd/osmnet ./scripts/bench-methods
"$work/osmnet" paper --data "$maps" -q -o "$work/lowrank"
"$work/osmnet" paper --data "$maps" --method chordal --cases Berk,NYC,LA -q -o "$work/chordal"

# fill PAGE FILE puts a file between the marks of a page.
fill() {
	local processor
	processor=$(sed -n '/^model name/{s/.*: //p;q;}' /proc/cpuinfo)
	{
		sed '/^<!-- results: /q' "$1"
		printf '\nMeasured on %s cores of %s, with %s.\n\n' "$(nproc)" "${processor:-$(uname -m)}" "$(go env GOVERSION)"
		cat "$2"
		echo
		sed -n '/^<!-- end of results -->/,$p' "$1"
	} >"$work/page.md"
	cp "$work/page.md" "$1"
}

{
	cat "$work/lowrank/results.md"
	printf '\n![Runtime against n, on logarithmic axes](img/paper-runtime.svg)\n\n'
	sed '/demand sets are not public/q' "$work/lowrank/midtown.md" # Its other notes stand above.
} >"$work/paper.md"
"$work/bench-methods" "$work/lowrank/results.csv" "$work/chordal/results.csv" >"$work/methods.md"
fill docs/paper.md "$work/paper.md"
fill docs/methods.md "$work/methods.md"
cp "$work/lowrank/runtime.svg" docs/img/paper-runtime.svg

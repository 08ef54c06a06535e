#!/bin/bash
# Measures the time and peak memory of the commands that a city-preset network
# goes through, on generated maps of $SIZES intersections. For each part it
# prints a Markdown table with the fitted growth, and one of ratios to the last
# release, which works on a network and a solution of its own.
#
#   scripts/bench-scale.sh [region] [grid]
#
# SIGNALS is the value of --signals, by default all.
# shellcheck source=scripts/measure.sh
source "$(dirname "$0")/measure.sh"
choose_parts "region grid" "$@"
sizes=${SIZES:-10000 30000 100000 300000}
go build -C "$root" -o "$work" ./cmd/osmnet ./scripts/genmap
build_released
cd "$work"

declare -A took peak

# step PROGRAM COMMAND ARGUMENT... keeps the measurement under "PROGRAM COMMAND".
step() {
	measure "$repeats" "./$1" "${@:2}" -q
	took["$1 $2"]=$seconds peak["$1 $2"]=$megabytes
}

# shared_steps PROGRAM measures the commands that the release has too.
shared_steps() {
	rm -f network.json report.html # Replacing a large file waits for the disk.
	step "$1" build map.osm.pbf --preset city --signals "${SIGNALS:-all}" -o network.json
	"./$1" solve network.json -q -o solution.json
	step "$1" verify network.json solution.json
	step "$1" report network.json solution.json -o report.html
}

figures_row() {
	printf '| %d |' "$1"
	for command in build evaluate retime verify report; do
		printf ' %.2f | %.0f |' "${took[osmnet $command]}" "${peak[osmnet $command]}"
	done
	echo
}

ratios_row() {
	printf '| %d |' "$1"
	for command in build verify report; do
		awk -v s="${took[osmnet $command]}" -v mb="${peak[osmnet $command]}" -v old_s="${took[released $command]}" -v old_mb="${peak[released $command]}" \
			'BEGIN { printf " %.2f | %.2f |", s / old_s, mb / old_mb }'
	done
	echo
}

# heading TITLE FIRST_UNIT SECOND_UNIT COMMAND...
heading() {
	local cells="| $1 |" rule='| ---: |'
	for command in "${@:4}"; do
		cells+=" $command, $2 | $command, $3 |" rule+=' ---: | ---: |'
	done
	printf '\n%s\n%s\n' "$cells" "$rule"
}

series() {
	heading "$1: intersections" s MB build evaluate retime verify report
	for size in $sizes; do
		local repeats=$((size > 30000 ? 1 : 3))
		./genmap -kind "$1" -n "$size" -o map.osm.pbf >/dev/null
		shared_steps released
		shared_steps osmnet
		step osmnet evaluate network.json solution.json
		repeats=1 step osmnet retime network.json -o retimed.json
		figures_row "$size"
		ratios_row "$size" >>"$1.ratios"
	done | tee rows
	exponents 2 11 <rows
	heading "$1, over the release" time memory build verify report
	cat "$1.ratios"
}

for part in "${parts[@]}"; do series "$part"; done

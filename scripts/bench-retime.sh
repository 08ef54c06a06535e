#!/usr/bin/env bash
# Times "osmnet retime" beside a peer for each case, and prints a Markdown table.
#
# usage: bench-retime.sh SCENARIO.sumocfg...
# shellcheck source=scripts/measure.sh
source "$(dirname "$0")/measure.sh"
build_released
released=$work/released
go build -C "$root" -o "$work/osmnet" ./cmd/osmnet

# cost COMMAND... prints its wall and processor seconds.
cost() {
	local TIMEFORMAT='%R %U %S'
	{ time "$@" >"$work/log" 2>&1; } 2>"$work/took" || { cat "$work/log" >&2 && exit 1; }
	awk '{ print $1, $2 + $3 }' "$work/took"
}

# row CASE NETWORK PEER PEER-COMMAND...
row() {
	local ours theirs
	ours=$(cost "$work/osmnet" retime "$2" -o "$work/solution.json")
	theirs=$(cost "${@:4}")
	awk -v name="$1" -v peer="$3" -v signals="$(grep -c '"offset":' "$work/solution.json")" \
		'{ printf "| %s | %d | %.2f | %.2f | %s | %.2f | %.2f |\n", name, signals, $1, $2, peer, $4, $2 / $4 }' <<<"$ours $theirs"
}

echo "| Case | Signals | Seconds | CPU seconds | Peer | Its CPU seconds | Ratio |"
echo "| --- | --: | --: | --: | --- | --: | --: |"
for scenario in "$@"; do
	"$work/osmnet" import -q "$scenario" -o "$work/network.json" 2>/dev/null
	row "$(basename "$scenario" .sumocfg)" "$work/network.json" "one SUMO run" sumo -c "$scenario" -X never --xml-validation.net never --no-step-log
done
"$work/osmnet" import -q "$maps/../utdf/tempe.csv" -o "$work/tempe.json" 2>/dev/null
row Tempe "$work/tempe.json" "\`solve --refine\`" "$work/osmnet" solve --refine "$work/tempe.json" -o "$work/peer.json"
"$released" build -q "$maps/milan.osm.pbf" --preset city -o "$work/milan.json" 2>/dev/null
row Milan "$work/milan.json" "the released \`solve --refine\`" "$released" solve --refine "$work/milan.json" -o "$work/peer.json"

#!/bin/sh
# Makes report.png in this folder from an OSM extract that covers central Berkeley.
# Needs chromium.
set -eu
map=${1:?usage: make.sh BERKELEY.osm.pbf}
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

go build -C "$here/../.." -o "$work" ./cmd/osmnet ./scripts/screenshot
cp "$map" "$work/Berkeley.osm.pbf" # The report takes its title from the file.
"$work/osmnet" run "$work/Berkeley.osm.pbf" --preset city --bbox -122.290,37.860,-122.252,37.877 --quiet -o "$work"
"$work/screenshot" -height 1365 "$work/report.html" >"$work/report.png"
mv "$work/report.png" "$here"

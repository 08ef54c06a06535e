#!/usr/bin/env bash
# Keeps the exported Go API compatible with that of the last release.
#
#   scripts/api.sh check          lists the incompatible changes, and fails on any that is no exception
#   scripts/api.sh renew [DIR]    at a release: records the API of DIR, by default this checkout; needs zip
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
released=$root/.ci/released-api.zip
exceptions=$root/.ci/api-exceptions.txt
module=$(go -C "$root" list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

apidiff() { go run golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f -m "$@"; }

case ${1:-} in
check)
	cd "$root"
	# apidiff succeeds whatever it finds, and names each internal package that it ignores.
	apidiff -incompatible "$released" "$module" >"$work/changes" 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
	if grep -vxFf "$exceptions" "$work/changes" >&2; then
		echo "api: these changes break users of the release" >&2
		exit 1
	fi
	echo "ok: the API is compatible with the release"
	;;
renew)
	cd "${2:-$root}"
	GOFLAGS=-trimpath apidiff -w "$work/api.zip" "$module"
	# The archive holds each package's export data. Nobody can import these.
	zip -qd "$work/api.zip" '*/internal/*' "$module/cmd/*" "$module/scripts/*"
	cp "$work/api.zip" "$released"
	echo "# Lines of apidiff's that break no user, each with its reason." >"$exceptions"
	;;
*)
	echo "usage: scripts/api.sh check | renew [DIR]" >&2
	exit 2
	;;
esac

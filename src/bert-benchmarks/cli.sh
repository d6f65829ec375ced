#!/usr/bin/env bash
# Measures the bert command against its targets, and exits with 1 if it misses one.
# Usage: cli.sh [MEGABYTES]   The size of the term, 96 by default.
# It needs Erlang, the built bert.jar, and room for eleven times that size in TMPDIR.
set -euo pipefail

megabytes=${1:-96}
here=$(cd "$(dirname "$0")" && pwd)
bert=$here/../bert-cli/bin/bert
jdk=${JAVA_HOME:+$JAVA_HOME/bin/}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export BERT_JAVA_OPTS=-Xmx128m LC_ALL=C.UTF-8
missed=0

# Prints the median time of so many runs of a command, in milliseconds.
median() {
	local runs=$1 times=() start
	shift
	for ((run = 0; run < runs; run++)); do
		start=${EPOCHREALTIME/./}
		"$@" >/dev/null || return
		times+=($(((${EPOCHREALTIME/./} - start) / 1000)))
	done
	printf '%s\n' "${times[@]}" | sort -n | sed -n "$(((runs + 1) / 2))p"
}

# Takes a label, a time, the time to compare it with, and the greatest ratio allowed.
compare() {
	awk -v label="$1" -v time="$2" -v base="$3" -v limit="$4" 'BEGIN {
		ratio = time / base
		printf "%-44s %7d ms / %7d ms = %6.3f (at most %.3f) %s\n", label, time, base, ratio, limit, ratio <= limit ? "ok" : "MISSED"
		exit ratio > limit
	}' || missed=1
}

escript "$here/cli.escript" write "$work/small.bert" 1000
echo 'public class Empty { public static void main(String[] arguments) { } }' >"$work/Empty.java"
"${jdk}javac" "$work/Empty.java"
empty=$(median 21 "${jdk}java" -cp "$work" Empty)
small=$(median 21 "$bert" "$work/small.bert")
options=$(median 21 "$bert" print --json "$work/small.bert")
compare "small file / empty Java program" "$small" "$empty" 8
compare "small file with options / the same" "$options" "$empty" 8

escript "$here/cli.escript" write "$work/large.bert" $((megabytes * 1000000))
large=$(median 3 "$bert" "$work/large.bert")
erlang=$(median 1 escript "$here/cli.escript" print "$work/large.bert")
compare "$megabytes MB in a 128 MB heap / Erlang's ~p" "$large" "$erlang" 0.06666

escript "$here/cli.escript" write "$work/huge.bert" $((megabytes * 10000000))
huge=$(median 3 "$bert" "$work/huge.bert")
compare "ten times the input / $megabytes MB, same heap" "$huge" "$large" 10

exit $missed

#!/usr/bin/env bash
# Measures speed and threads under the JIT and under Native AOT, and then start-up under Native AOT.
set -euo pipefail
cd "$(dirname "$0")"
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

dotnet publish NodeSdk.Benchmarks.Native -v:q --output "$out/native"
dotnet publish NodeSdk.Benchmarks.Startup -v:q --output "$out/empty" -p:Empty=true
dotnet publish NodeSdk.Benchmarks.Startup -v:q --output "$out/host"

echo "JIT"
dotnet run -c Release --project NodeSdk.Benchmarks.Native
echo "Native AOT"
"$out/native/NodeSdk.Benchmarks.Native"
"$out/native/NodeSdk.Benchmarks.Native" startup "$out"/{empty,host}/NodeSdk.Benchmarks.Startup
wc -c "$out"/{empty,host}/NodeSdk.Benchmarks.Startup

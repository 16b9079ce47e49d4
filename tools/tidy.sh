#!/usr/bin/env bash
# Runs clang-tidy on all C++, this many files at a time.
set -euo pipefail

flags=(-std=c++20 -Icore -Itests/core -isystem build/wasm/linked-headers -Wall -Wextra
  -DBOOST_MATH_PROMOTE_DOUBLE_POLICY=false -DDOCTEST_CONFIG_SUPER_FAST_ASSERTS '-DOPTIONSCOPE_CASES=""')

# Most of clang-tidy's time goes on library headers, so each folder's sources are checked as one translation unit.
rm -rf build/tidy
mkdir -p build/tidy
find core tests -name '*.cpp' | sort | while read -r source; do
  folder=$(dirname "$source")
  # Each of these is a program of its own.
  [[ $folder != tests/fuzz && $folder != tests/bench ]] || folder=$source
  echo "#include \"$PWD/$source\"  // NOLINT(bugprone-suspicious-include)" >>"build/tidy/${folder//\//_}.cpp"
done

find build/tidy -name '*.cpp' -print0 |
  xargs -0 -P "$1" -I {} clang-tidy --quiet {} -- "${flags[@]}" 2> >(grep -v 'warnings\? generated' >&2)

read -ra emscripten <<<"$(em++ --cflags -fwasm-exceptions -msimd128)"
clang-tidy --quiet wasm/bindings.cpp -- "${flags[@]}" "${emscripten[@]}" 2> >(grep -v 'warnings\? generated' >&2)

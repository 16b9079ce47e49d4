# shellcheck shell=bash
# The steps of the build, for ./run and the test runner.

# shellcheck source=tools/setup.sh
source tools/setup.sh

# With paths made relative, every checkout on the machine shares one compiler cache.
export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD
# Debian's Emscripten looks for its own Node packages here, which a Node from elsewhere does not search.
export NODE_PATH="/usr/share/nodejs${NODE_PATH:+:$NODE_PATH}"
# The cache goes between Emscripten and Clang, since it does not know Emscripten's own options.
export EM_COMPILER_WRAPPER=ccache

# Runs a TypeScript file of tools/. Node 18 cannot by itself.
tool() {
  npx esbuild "tools/$1.ts" --bundle --platform=node --format=esm --packages=external --log-level=warning \
    --outfile="build/tools/$1.mjs"
  node "build/tools/$1.mjs" "${@:2}"
}

configure() {
  if [[ $1 == wasm && ! -f build/wasm/build.ninja ]]; then
    CMAKE_CXX_COMPILER_LAUNCHER='' emcmake cmake --preset "$@" --log-level=WARNING >/dev/null
  else
    cmake --preset "$@" --log-level=WARNING >/dev/null
  fi
}

# Takes a preset, and its targets if not all are wanted.
compile() {
  configure "$1"
  cmake --build --preset "$1" --parallel "$cores" ${2:+--target "${@:2}"}
}

build() {
  configure wasm -DOPTIONSCOPE_QUICK_LINK=OFF
  compile wasm
  tool bundle
}

# For tests only. If the core must be linked again, this leaves out the link's optimiser.
build_quickly() {
  compile wasm optionscope
  if [[ build/wasm/liboptionscope.a -nt build/wasm/wasm/core.wasm ]]; then configure wasm -DOPTIONSCOPE_QUICK_LINK=ON; fi
  compile wasm
  # The bundler writes this file last.
  local bundled=dist/optionscope.html
  if [[ ! -f $bundled || -n $(find web wasm tools build/wasm/wasm/core.* ./*.json NOTICES.txt -newer $bundled) ]]; then
    tool bundle
  fi
  if grep -q '^OPTIONSCOPE_QUICK_LINK:BOOL=ON' build/wasm/CMakeCache.txt; then
    echo "This dist/ has a quickly linked core, which is larger. Run ./run build before you publish it."
  fi
}

# Builds and runs all of tests/core with a preset.
test_natively() {
  compile "$1"
  ctest --preset "$1" --parallel "$cores"
}

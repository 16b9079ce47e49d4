# shellcheck shell=bash
# Installs what ./run needs and the machine lacks.

# shellcheck disable=SC2034 # read by ./run
cores=$(getconf _NPROCESSORS_ONLN)

# Prints "package:probe" words. A probe is a command, or a header if it holds a slash.
requirements() {
  case "$1" in
  build) echo cmake:cmake ninja-build:ninja ccache:ccache nodejs:node npm:npm emscripten:emcc zstd:zstd \
    libboost-dev:boost/version.hpp libeigen3-dev:eigen3/Eigen/Core nlohmann-json3-dev:nlohmann/json.hpp ;;
  native) echo g++:c++ doctest-dev:doctest/doctest.h ;;
  browser) echo "chromium:${CHROMIUM:-chromium}" ;;
  firefox) echo "firefox-esr:${FIREFOX:-firefox-esr}" ;;
  git) echo git:git ;;
  peer) echo libquantlib0-dev:ql/quantlib.hpp ;;
  fuzz) echo clang:clang++ libclang-rt-dev:sanitizer/asan_interface.h ;;
  lint) echo clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck ;;
  esac
}

present() {
  command -v "$1" >/dev/null && return
  local folder
  for folder in /usr/include /usr/local/include /opt/homebrew/include /usr/lib/llvm-*/lib/clang/*/include; do
    [[ -f "$folder/$1" ]] && return
  done
  return 1
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "Please install these (the names are Debian's), then run this again: $*" >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "As root, please run: apt-get install $*" >&2
      exit 1
    fi
    as_root=(sudo "${as_root[@]}")
  fi
  echo "Installing $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

# Takes the groups of requirements that a command needs.
set_up() {
  local group requirement missing=()
  for group in "$@"; do
    for requirement in $(requirements "$group"); do
      present "${requirement#*:}" || missing+=("${requirement%%:*}")
    done
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"

  # npm runs `./run build` itself when it installs from a git URL, and has then just installed these.
  [[ ${npm_lifecycle_event:-} == prepare && -d node_modules/esbuild ]] && return
  if ! cmp -s package-lock.json node_modules/.installed-from; then
    npm ci --ignore-scripts
    cp package-lock.json node_modules/.installed-from
  fi
}

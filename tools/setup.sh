# shellcheck shell=bash
# Installs what ./run needs and the machine lacks.

# shellcheck disable=SC2034 # read by ./run
cores=$(getconf _NPROCESSORS_ONLN)

# Prints a "package:probe" to a line. A probe is a command, the path of one, or a header.
requirements() {
  case "$1" in
  build) printf '%s\n' cmake:cmake ninja-build:ninja ccache:ccache nodejs:node npm:npm emscripten:emcc zstd:zstd \
    libboost-dev:boost/version.hpp libeigen3-dev:eigen3/Eigen/Core nlohmann-json3-dev:nlohmann/json.hpp ;;
  native) printf '%s\n' g++:c++ doctest-dev:doctest/doctest.h ;;
  browser) echo "chromium:${CHROMIUM:-chromium}" ;;
  firefox) echo "firefox-esr:${FIREFOX:-firefox-esr}" ;;
  git) echo git:git ;;
  peer) echo libquantlib0-dev:ql/quantlib.hpp ;;
  fuzz) printf '%s\n' clang:clang++ libclang-rt-dev:sanitizer/asan_interface.h ;;
  lint) printf '%s\n' clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck ;;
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

as_root() {
  if ((EUID == 0)); then
    env DEBIAN_FRONTEND=noninteractive "$@"
  else
    sudo env DEBIAN_FRONTEND=noninteractive "$@"
  fi
}

may_install() { command -v apt-get >/dev/null && { ((EUID == 0)) || command -v sudo >/dev/null; }; }

offered() { apt-get install --simulate "$1" >/dev/null 2>&1; }

# One package that apt does not know would stop it from installing any, so those are set aside.
install_packages() {
  local package wanted=() lacking=()
  # A new container has no package lists, and so offers nothing until they are fetched.
  if may_install && [[ -z $(apt-cache madison apt) ]]; then as_root apt-get update -qq; fi
  for package in "$@"; do
    if may_install && offered "$package"; then
      wanted+=("$package")
    elif [[ $package == firefox-esr ]]; then
      echo "firefox-esr cannot be installed here, so its test is skipped. To run it, set FIREFOX to any Firefox." >&2
    else
      lacking+=("$package")
    fi
  done
  if ((${#wanted[@]} > 0)); then
    echo "Installing ${wanted[*]}"
    as_root apt-get update -qq
    as_root apt-get install -y -qq --no-install-recommends "${wanted[@]}"
  fi
  if ((${#lacking[@]} > 0)); then
    echo "Please install these (the names are Debian's), then run this again: ${lacking[*]}" >&2
    exit 1
  fi
}

# Takes the groups of requirements that a command needs.
install_missing() {
  local group package probe missing=()
  for group in "$@"; do
    while IFS=: read -r package probe; do
      present "$probe" && continue
      # Installing a browser would not mend a wrong setting.
      if [[ $probe == "${CHROMIUM:-}" || $probe == "${FIREFOX:-}" ]]; then
        echo "There is no browser at \"$probe\". Correct CHROMIUM or FIREFOX, or unset it." >&2
        exit 1
      fi
      missing+=("$package")
    done < <(requirements "$group")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

set_up() {
  install_missing "$@"

  # npm runs `./run build` itself when it installs from a git URL, and has then just installed these.
  [[ ${npm_lifecycle_event:-} == prepare && -d node_modules/esbuild ]] && return
  if ! cmp -s package-lock.json node_modules/.installed-from; then
    npm ci --ignore-scripts
    cp package-lock.json node_modules/.installed-from
  fi
}

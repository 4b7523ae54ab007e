# The project's dependencies by their Debian names, and how to get them. For other scripts to source.
core_packages="g++ cmake ninja-build libboost-dev libxsimd-dev"
example_packages="libcli11-dev libtomlplusplus-dev gnuplot-nox libhdf5-dev libopenmpi-dev openmpi-bin
  libzip-dev libpugixml-dev pkg-config"
cpack_packages="dpkg-dev file"

is_installed() {
  case "$1" in
    # Any of Debian's several packages will do for these, and so will the user's own.
    cmake | git) command -v "$1" >/dev/null ;;
    gnuplot-nox) command -v gnuplot >/dev/null ;;
    ninja-build) command -v ninja >/dev/null ;;
    libboost-dev) [ -f /usr/include/boost/version.hpp ] ;;
    *) dpkg-query --show --showformat='${Status}' "$1" 2>/dev/null | grep -q 'ok installed' ;;
  esac
}

require_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt-get. If the build fails, install its equivalents of: $*"
    return
  fi
  missing=""
  for package in "$@"; do
    is_installed "$package" || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0

  as_root=""
  if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install$missing" >&2
      exit 1
    fi
  fi
  echo "Installing the missing packages:$missing"
  $as_root apt-get update -qq || echo "Some package lists could not be updated." >&2
  $as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

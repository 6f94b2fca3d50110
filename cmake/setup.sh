# shellcheck shell=bash
# Functions that install what the project needs. Sourced by ./run and .ci/run.

# shellcheck disable=SC2034  # read by the scripts that source this file
BUILD_PACKAGES=(
  g++ cmake ninja-build ccache python3
  libtorch-dev libopenblas0-openmp # without OpenBLAS, matrix products use the reference BLAS
  libfmt-dev libhwy-dev libfast-float-dev zlib1g-dev nlohmann-json3-dev libpugixml-dev doctest-dev
  libboost-program-options-dev libboost-iostreams-dev libopenmpi-dev openmpi-bin
)
# shellcheck disable=SC2034
TEST_PACKAGES=(git dpkg-dev file)

build_jobs() {
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}"
}

# install_packages NAME...: installs the Debian packages that are missing.
install_packages() {
  [[ -z ${PQQA_NO_INSTALL:-} ]] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install your system's counterparts of these Debian packages: $*"
    echo "Then set PQQA_NO_INSTALL=1, and CMAKE_PREFIX_PATH to LibTorch's folder, and run again."
    exit 1
  fi

  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat='${Package}:${db:Status-Status} ' "$@" 2>/dev/null) ||
    true
  for package in "$@"; do
    if [[ $package == libtorch-dev ]] && has_own_libtorch; then continue; fi
    [[ " $installed" == *" $package:installed "* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  # One unreachable third-party source must not stop the installation.
  "${as_root[@]}" apt-get update -qq || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}"; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}"
    echo "To use another LibTorch, set CMAKE_PREFIX_PATH to its folder."
    exit 1
  fi
} </dev/null >&2

has_own_libtorch() {
  local prefix prefixes
  IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do
    [[ -d $prefix/share/cmake/Torch || -d $prefix/Torch ]] && return 0
  done
  return 1
}

# make_venv DIR REQUIRED [OPTIONAL]: a Python environment from requirements files. Each optional
# line is installed on its own, so that one which fails to build does not hold back the rest.
make_venv() {
  local venv=$1 required=$2 optional=${3:-/dev/null} requirement
  if cat "$required" "$optional" | cmp -s - "$venv/installed.txt"; then return 0; fi
  install_packages python3-venv
  [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
  local install=("$venv/bin/python" -m pip install --quiet --disable-pip-version-check)
  "${install[@]}" --requirement "$required"
  while read -r requirement; do
    [[ -n $requirement && $requirement != \#* ]] || continue
    echo "Installing $requirement"
    "${install[@]}" "$requirement" </dev/null || echo "Going on without $requirement"
  done <"$optional"
  cat "$required" "$optional" >"$venv/installed.txt"
} </dev/null >&2

# make_package_venv DIR: what the Python package is built and tested with. It sees Debian's torch,
# since PyPI's comes with gigabytes of CUDA.
make_package_venv() {
  local python=/usr/bin/python3
  [[ -z ${PQQA_NO_INSTALL:-} ]] || python=python3
  install_packages python3-dev python3-venv python3-torch
  [[ -x $1/bin/pip ]] || "$python" -m venv --system-site-packages "$1"
  make_venv "$1" "$(dirname "${BASH_SOURCE[0]}")/../tests/python/requirements.txt"
} </dev/null >&2

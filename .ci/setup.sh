# shellcheck shell=bash
# What ./dev and the checks share: installing packages and configuring build folders.
# What ./dev build and ./dev run use must suit bash 3.2, which macOS has.
: "${root:?set root to the checkout first}"

packager=Debian
if [[ $(uname) == Darwin ]]; then
    packager=Homebrew
    # On Apple's processors the compiler does not look there by itself.
    ! command -v brew >/dev/null || CPATH=${CPATH:+$CPATH:}$(brew --prefix)/include
    export CPATH
fi

# Shows a command's output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    ((status == 0)) || printf '%s\n' "$output" >&2
    return $status
}

# The Homebrew formula for a Debian package; nothing if macOS has it already, or Homebrew has none.
formula() {
    local name
    case $1 in
    libjsmn-dev | libcriterion-dev | libsimdjson-dev) name=${1#lib} && echo "${name%-dev}" ;;
    libdeflate-dev | libmicrohttpd-dev | ninja-build | nginx-light | groff-base) echo "${1%-*}" ;;
    meson | cmake | fish | jq | wrk | shellcheck | clang-format | flake8 | mypy) echo "$1" ;;
    libocct-*) echo opencascade ;;
    nodejs | npm) echo node ;;
    pkg-config) echo pkgconf ;;
    python3) echo python ;;
    esac
}

# PACKAGE, or PACKAGE:COMMAND where a command from any origin will do.
is_installed() {
    [[ $1 == *:* ]] && command -v "${1#*:}" >/dev/null && return
    if [[ $packager == Homebrew ]]; then
        [[ -z $(formula "${1%:*}") || -e $(brew --prefix 2>/dev/null)/opt/$(formula "${1%:*}") ]]
        return
    fi
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "${1%:*}" 2>/dev/null) =~ (^|$'\n')installed ]]
}

install_packages() {
    local as_root=(env)
    if [[ $packager == Homebrew ]]; then
        command -v brew >/dev/null && echo "dev: installing $*" >&2 && quietly brew install "$@"
        return
    fi
    command -v apt-get >/dev/null || return 1
    if ((EUID != 0)); then
        command -v sudo >/dev/null || return 1
        as_root=(sudo env)
    fi
    echo "dev: installing $*" >&2
    {
        # Jobs that run side by side take turns.
        flock 9
        quietly "${as_root[@]}" apt-get update 9<&- || true
        quietly "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@" 9<&-
    } 9<"$root/dev"
}

# Where packages cannot be installed they are named, and the build says which it cannot do without.
need() {
    local entry missing=()
    for entry in "$@"; do
        is_installed "$entry" && continue
        [[ $packager == Debian ]] || entry=$(formula "${entry%:*}")
        missing+=("${entry%:*}")
    done
    ((${#missing[@]} > 0)) || return 0
    if install_packages "${missing[@]}"; then
        # Folders that were configured without them must look again.
        rm -f "$root"/build/.configured "$root"/build/*/.configured
    else
        echo "dev: could not install these $packager packages; going on without: ${missing[*]}" >&2
    fi
}

# need_conda PACKAGE=VERSION [PACKAGE...]: from conda-forge, into build/conda/PACKAGE.
need_conda() {
    local prefix=$root/build/conda/${1%=*}
    grep -qxF -e "$*" "$prefix/.installed" 2>/dev/null && return
    rm -rf "$prefix" "$root/build/.configured"
    if ! command -v micromamba >/dev/null || ! quietly micromamba create --yes --prefix "$prefix" \
        --root-prefix "$root/build/conda/micromamba" --override-channels --channel conda-forge "$@"; then
        echo "dev: could not install $1 from conda-forge, which needs micromamba on the PATH" >&2
        return 1
    fi
    echo "$*" >"$prefix/.installed"
}

# need_source PACKAGE: Debian's source, into build/sources/PACKAGE, for a system that Debian builds nothing for.
# With package lists of its own, so that the machine's stay as they are.
need_source() {
    local sources=$root/build/sources work=$root/build/sources/.$1 list
    local apt=(apt-get -o "Dir::State::Lists=$sources/.lists" -o "Dir::Etc::SourceParts=$sources/.parts"
        -o Dir::Etc::SourceList=/dev/null -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
    [[ -d $sources/$1 ]] && return
    need dpkg-dev xz-utils:xz
    rm -rf "$work"
    mkdir -p "$work" "$sources"/.{lists/partial,parts}
    {
        flock 9
        for list in /etc/apt/sources.list /etc/apt/sources.list.d/*; do
            [[ -f $list ]] && sed -E 's/^(Types: )?deb( deb-src)?( |$)/\1deb-src\3/' "$list" >"$sources/.parts/${list##*/}"
        done
        # A list that has no sources may fail the update; the download tells if it matters.
        "${apt[@]}" update &>/dev/null || true
        (cd "$work" && quietly "${apt[@]}" source "$1")
    } 9<"$sources"
    mv "$work"/*/ "$sources/$1"
    rm -rf "$work"
}

# Another Python than Debian's, which puts the stable ABI to the test.
need_python_peers() {
    need_conda python=3.13 pip meson-python mypy numpy pandas pyarrow polars python-duckdb dask distributed s3fs
}

# need_npm FOLDER
need_npm() {
    [[ $root/$1/node_modules/.package-lock.json -nt $root/$1/package-lock.json ]] && return
    (cd "$root/$1" && quietly npm ci --no-audit --no-fund --ignore-scripts) ||
        echo "dev: could not install the npm packages of $1; what needs them is skipped" >&2
}

build_packages=(gcc:cc libc6-dev meson:meson ninja-build:ninja pkg-config:pkg-config python3:python3
    libjsmn-dev libdeflate-dev libcurl4-openssl-dev libmicrohttpd-dev ca-certificates nodejs:node npm:npm)
test_packages=(libcriterion-dev python3-dev g++:c++ locales nginx-light:nginx chromium:chromium zsh:zsh fish:fish
    groff-base:groff openssl:openssl)
bench_packages=(g++:c++ libsimdjson-dev jq:jq nginx-light:nginx wrk:wrk)
# Large, and no test needs it. Debian 12 has one of the mesher's headers in the second.
opencascade_packages=(libocct-modeling-algorithms-dev libocct-visualization-dev)

need_build_tools() {
    need "${build_packages[@]}"
}

need_test_tools() {
    need "${build_packages[@]}" "${test_packages[@]}" "${bench_packages[@]}"
    need_npm tests/peers
    need_npm src/programs/viewer
}

need_bench_tools() {
    need "${build_packages[@]}" "${bench_packages[@]}" "${opencascade_packages[@]}" chromium:chromium
    need_npm tests/peers
    need_npm bench/viewer/speckle
    need python3-dev
    need_python_peers || true
    need_conda simdjson=4 || echo "dev: the peer is Debian's older simdjson" >&2
}

# configure FOLDER [OPTION...]
configure() {
    local folder=$root/$1 setup=(meson setup)
    # Its lists of targets and sources must be current before anything reads them.
    grep -qxF -e "${*:2}" "$folder/.configured" 2>/dev/null && quietly ninja -C "$folder" build.ninja && return
    [[ -f $folder/build.ninja ]] && setup+=(--reconfigure)
    "${setup[@]}" "$folder" "$root" "${@:2}" >&2 && echo "${*:2}" >>"$folder/.configured"
}

# run_unittest FOLDER: the Python tests that Meson does not run, because they run Meson themselves.
run_unittest() {
    PYTHONPATH=$root/tests/support PYTHONDONTWRITEBYTECODE=1 \
        python3 -m unittest discover --verbose --start-directory "$root/$1"
}

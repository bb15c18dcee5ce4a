# shellcheck shell=bash
# What the builds for Windows, macOS and WebAssembly share. Debian builds few libraries for those systems, so they are
# compiled here from its source packages.
: "${root:?source setup.sh first}" "${prefix:?set prefix to the folder that takes the libraries}"

# describe_library NAME VERSION_OF FLAGS LIBRARIES: its pkg-config file, with the version of a source package.
describe_library() {
    local version
    version=$(dpkg-parsechangelog --file "$root/build/sources/$2/debian/changelog" --show-field Version)
    mkdir -p "$prefix/lib/pkgconfig"
    printf 'archive=%s\nName: %s\nDescription: %s\nVersion: %s\nCflags: -I%s %s\nLibs: -L%s %s\n' \
        "$prefix/lib/$1.a" "$1" "$1" "${version%%-*}" "$prefix/include" "$3" "$prefix/lib" "$4" >"$prefix/lib/pkgconfig/$1.pc"
}

# compile_library NAME COMPILER... <FILES: makes libNAME.a with $archiver.
compile_library() {
    local objects=$prefix/objects
    mkdir -p "$objects" "$prefix/lib"
    # shellcheck disable=SC2016 # the inner shell expands them
    quietly xargs -d '\n' -P "$(nproc)" -I '{}' sh -c '"$@" -c "$0" -o "'"$objects"'/$$.o"' '{}' \
        "${@:2}" -w -DNDEBUG -ffunction-sections -fdata-sections
    "${archiver:?}" rcs "$prefix/lib/lib$1.a" "$objects"/*.o
    rm -r "$objects"
}

# provide_libdeflate COMPILER...: and the headers of the rest, since no folder of this machine's is searched.
provide_libdeflate() {
    local sources=$root/build/sources
    need_source libdeflate
    need_source curl
    need_source libmicrohttpd
    rm -rf "$prefix"
    mkdir -p "$prefix/include/curl"
    cp /usr/include/jsmn.h "$sources"/{libdeflate/libdeflate.h,libmicrohttpd/src/include/microhttpd.h} "$prefix/include"
    cp "$sources"/curl/include/curl/*.h "$prefix/include/curl"
    find "$sources/libdeflate/lib" -name '*.c' | compile_library deflate "$@" -O2 -I"$sources/libdeflate"
    describe_library libdeflate libdeflate "" -ldeflate
}

# write_cross_file SYSTEM CPU STRIP COMPILER...: the last step, so it also marks the libraries as complete.
write_cross_file() {
    cat >"$prefix/cross.ini" <<TEXT
[host_machine]
system = '$1'
cpu_family = '$2'
cpu = '$2'
endian = 'little'

[binaries]
c = [$(printf "'%s', " "${@:4}")'-isystem', '$prefix/include']
ar = '$archiver'
strip = '$3'
pkgconfig = 'pkg-config'

[properties]
needs_exe_wrapper = true
pkg_config_libdir = '$prefix/lib/pkgconfig'
TEXT
}

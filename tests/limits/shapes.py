"""Assets of extreme shape, and the command under a cap on its memory."""

import functools
import resource
import struct
import zlib

import support

MIB = 1 << 20
CAP = 512 * MIB
MILLION = 1_000_000

# AddressSanitizer reserves terabytes of addresses, and so cannot start under the cap.
SANITIZED = b"__asan_init" in support.COMMAND.read_bytes()


def set_cap():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


def capped(*arguments, **options):
    """As support.sdtf, in 512 MiB of address space. Each thread reserves some, so there are two."""
    return support.sdtf(*arguments, "--threads", 2, preexec_fn=set_cap, **options)


def content(members):
    return ('{"asset":{"version":"1.0"},"typeHints":[{"name":"double"},{"name":"json"}],' + members + "}").encode()


def asset(members, attached=b""):
    return support.binary(content(members), attached)


def header(total, length):
    return struct.pack("<4sIIII", b"sdtf", 1, total, length, 0)


def listed(pattern, numbers):
    return ",".join(pattern.replace("#", str(number)) for number in numbers)


@functools.cache
def gzip_of_zeros(mebibytes, stated=None):
    """One gzip member. Its checksum is true up to 64 MiB; `stated` falsifies its size."""
    zeros = bytes(MIB)
    packer = zlib.compressobj(9, zlib.DEFLATED, -15)
    block = packer.compress(zeros) + packer.flush(zlib.Z_FULL_FLUSH)
    checksum = 0
    for _ in range(min(mebibytes, 64)):
        checksum = zlib.crc32(zeros, checksum)
    trailer = struct.pack("<II", checksum, stated or mebibytes * MIB % (1 << 32))
    return b"\x1f\x8b\x08" + bytes(7) + block * mebibytes + packer.flush() + trailer


def gzip_view(stored, buffer=0):
    return (f'{{"buffer":{buffer},"byteOffset":0,"byteLength":{len(stored)},'
            '"contentType":"text/plain","contentEncoding":"gzip"}')


def with_gzip(stored):
    return asset(f'"bufferViews":[{gzip_view(stored)}],"buffers":[{{"byteLength":{len(stored)}}}]', stored)


def with_value(text):
    return asset('"chunks":[{"name":"c","items":[0]}],"items":[{"typeHint":1,"value":' + text + "}]")


def doubling(levels):
    """Each node lists the next one twice, so 2^levels paths lead to the one item."""
    nodes = listed('{"nodes":[#,#]}', range(1, levels + 1))
    return asset('"chunks":[{"name":"c","nodes":[0]}],"items":[{"value":1.5,"typeHint":0}],'
                 f'"nodes":[{nodes},{{"name":"last","items":[0]}}]')


def chain(count):
    """Each node lists the next, and the last holds the one item."""
    nodes = listed('{"nodes":[#]}', range(1, count))
    return asset('"chunks":[{"name":"c","nodes":[0]}],"items":[{"value":1.5,"typeHint":0}],'
                 f'"nodes":[{nodes},{{"name":"last","items":[0]}}]')


def many_attributes(count, items=1):
    """One set, in which aN is N, on every item."""
    members = listed('"a#":{"value":#,"typeHint":0}', range(count))
    records = listed('{"value":1.5,"typeHint":0,"attributes":0}', range(items))
    return asset(f'"chunks":[{{"name":"c","items":[{listed("#", range(items))}]}}],'
                 f'"items":[{records}],"attributes":[{{{members}}}]')

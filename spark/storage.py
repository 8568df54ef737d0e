"""Files on whatever storage Spark can reach, through Hadoop."""

import os
import re
import zlib

HEAD_BYTES = 2**20
DELTA_LOG = "_delta_log"
LOGS = ("_spark_metadata", DELTA_LOG)


class Refusal(Exception):
    """A code and a message for the user."""


def locate(spark, name):
    """The file system and the path that a name stands for."""
    path = spark._jvm.org.apache.hadoop.fs.Path(name)
    return path.getFileSystem(spark._jsc.hadoopConfiguration()), path


def read_range(system, status, start, length):
    stream = system.open(status.getPath())
    try:
        stream.seek(start)
        return bytes(stream.readNBytes(length))
    finally:
        stream.close()


def write_sample(system, status, copy):
    """Enough of a file to plan by: the first lines of text, or the footer of Parquet in a file of holes."""
    size = status.getLen()
    head = read_range(system, status, 0, HEAD_BYTES)
    if size > HEAD_BYTES and head.startswith(b"PAR1"):
        footer = int.from_bytes(read_range(system, status, size - 8, 4), "little") + 8
        copy.write(head[:8])
        copy.seek(size - footer)
        copy.write(read_range(system, status, size - footer, footer))
    elif size > HEAD_BYTES:
        is_gzip = head.startswith(b"\x1f\x8b")
        text = zlib.decompressobj(31).decompress(head, HEAD_BYTES) if is_gzip else head
        lines = text[: text.rfind(b"\n") + 1] or text
        packer = zlib.compressobj(1, wbits=31)
        copy.write(packer.compress(lines) + packer.flush() if is_gzip else lines)
    else:
        copy.write(head)


def mirror(system, status, local, is_log=False):
    """A log says which files count, so it is copied whole. Of a Delta table, nothing else is needed."""
    name = status.getPath().getName()
    is_hidden = name.startswith(".") or (name.startswith("_") and "=" not in name)
    if status.isDirectory():
        os.makedirs(local, exist_ok=True)
        is_log = is_log or name in LOGS
        children = [] if is_hidden and not is_log else list(system.listStatus(status.getPath()))
        for child in [child for child in children if child.getPath().getName() == DELTA_LOG] or children:
            mirror(system, child, os.path.join(local, child.getPath().getName()), is_log)
        return
    os.makedirs(os.path.dirname(local), exist_ok=True)
    with open(local, "wb") as copy:
        if is_log:
            for start in range(0, status.getLen(), HEAD_BYTES):
                copy.write(read_range(system, status, start, HEAD_BYTES))
        else:
            write_sample(system, status, copy)


def copy_samples(spark, request):
    """Lays out a local copy of the input, in which each file is only a sample.

    The copy goes to `into`, and the result is the URL that this stands for. For a glob, that is the last folder before
    its first wildcard.
    """
    url, into = request["input"], request["into"]
    system, path = locate(spark, url)
    if system.exists(path):
        mirror(system, system.getFileStatus(path), into)
        return url
    base = re.sub(r"/[^/]*[*?\[{].*", "", url, flags=re.DOTALL)
    matches = list(system.globStatus(path) or []) if base != url else []
    if not matches:
        raise Refusal("PATH_NOT_FOUND", f"Cannot read {url}: there is no such file or folder.")
    depth = locate(spark, base + "/")[1].depth()
    for status in matches:
        names = status.getPath().toUri().getPath().split("/")[1 + depth :]
        mirror(system, status, os.path.join(into, *names))
    return base

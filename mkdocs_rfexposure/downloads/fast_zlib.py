"""ISA-L's twins of zlib's functions, which take a third of the time or less."""

try:
    from isal.isal_zlib import compressobj, crc32
except ImportError:  # It is not installed on processors for which it has no wheels.
    from zlib import compressobj, crc32  # type: ignore[assignment]

__all__ = ["compressobj", "crc32"]

"""Lets a live preview follow the devices folder while it is removed, put back or replaced."""

import tempfile
from contextlib import suppress
from pathlib import Path


class Lookout:
    """A watcher stops for good once its folder is gone, so it gets one that only links there."""

    def __init__(self) -> None:
        self._temporary = tempfile.TemporaryDirectory(prefix="rfexposure-devices-")
        self._link = Path(self._temporary.name, "devices")

    def follow(self, folder: Path) -> Path:
        """Returns the folder to watch, which is `folder` itself where no link can be made."""
        with suppress(OSError):
            if self._link.is_symlink() and self._link.resolve() != folder.resolve():
                self._link.unlink()
            self._link.symlink_to(folder, target_is_directory=True)
        return self._link.parent if self._link.is_symlink() else folder

    def close(self) -> None:
        self._temporary.cleanup()

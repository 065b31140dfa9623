"""Write frames to a GIF or an MP4 as they come, so that memory stays flat."""

import shutil
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from augnet.errors import OutputError
from augnet.view import palette
from augnet.view.animator.canvas import HEIGHT, WIDTH

Pixels = NDArray[np.uint8]  # height × width × RGBA


def write_gif(frames: Iterable[Pixels], path: Path, fps: float) -> None:
    """Pillow's own writer would hold every frame, so this feeds its encoder one at a time."""
    colours, lookup = _gif_palette()
    delay = max(20, min(round(1000 / fps), 600_000))
    previous = None
    with path.open("wb") as file:
        for pixels in frames:
            current = pixels.view(np.uint32)[..., 0].copy()
            changed = (
                np.ones(current.shape, dtype=bool) if previous is None else current != previous
            )
            changed[0, 0] |= not changed.any()
            rows, columns = np.flatnonzero(changed.any(axis=1)), np.flatnonzero(changed.any(axis=0))
            patch = current[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            image = Image.fromarray(lookup.take(patch & _KEPT_BITS))
            image.putpalette(colours)
            if previous is None:
                header, _ = GifImagePlugin.getheader(image, info={"loop": 0, "optimize": False})
                file.writelines(header)
            offset = int(columns[0]), int(rows[0])
            file.writelines(GifImagePlugin.getdata(image, offset, duration=delay, disposal=1))
            previous = current
        file.write(b";")


def find_ffmpeg() -> str:
    """The encoder for MP4, or an error that says how to get one."""
    with suppress(ImportError, RuntimeError):
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    if found := shutil.which("ffmpeg"):
        return found
    raise OutputError(
        "MP4 needs ffmpeg, and none was found. Install it with: pip install imageio-ffmpeg. "
        "Or save a .gif, which needs nothing more."
    )


def write_mp4(frames: Iterable[Pixels], path: Path, fps: float) -> None:
    """H.264, which projectors and browsers play."""
    command = [find_ffmpeg(), "-y", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgba"]
    command += ["-s", f"{WIDTH}x{HEIGHT}", "-r", str(fps), "-i", "-", "-c:v", "libx264"]
    command += ["-preset", "veryfast", "-pix_fmt", "yuv420p", "-movflags", "+faststart", str(path)]
    with TemporaryFile() as log:
        with (
            suppress(BrokenPipeError),
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as encoder,
        ):
            assert encoder.stdin is not None
            for pixels in frames:
                encoder.stdin.write(pixels.data)
        if encoder.wait():
            log.seek(0)
            said = log.read().decode(errors="replace").strip()[-300:]
            raise OutputError(f"ffmpeg failed: {said or 'no message'}. Try a .gif instead.")


_KEPT_BITS = np.uint32(0x00FCFCFC)  # six bits of R, G and B in a little-endian RGBA pixel


@cache
def _gif_palette() -> tuple[bytes, Pixels]:
    """Our colours with the blends that smooth edges need, and the nearest of them to any pixel."""
    p = palette
    inks = (p.INK, p.MUTED, p.FAINT, p.BLUE, p.SKY, p.ORANGE, p.GREEN, p.RED)
    pairs = [(ink, p.PAPER) for ink in inks] + [(p.INK, ground) for ground in (p.PANEL, *inks[3:6])]
    pairs += [(p.MUTED, p.PANEL), (p.BLUE, p.ORANGE), (p.BLUE, p.GREEN), (p.RED, p.SKY)]
    blends = np.concatenate([np.linspace(to_rgb(a), to_rgb(b), 16) for a, b in pairs])
    colours = np.rint(blends * 255).astype(np.uint8)
    cube = np.indices((64, 64, 64)).reshape(3, -1).T * 4
    centres, choices = (cube + 1.5).astype(np.float32), colours.astype(np.float32)
    nearest = np.concatenate(
        [
            ((choices**2).sum(axis=1) - 2 * part @ choices.T).argmin(axis=1)
            for part in np.split(centres, 64)
        ]
    )
    lookup = np.zeros(int(_KEPT_BITS) + 1, np.uint8)
    lookup[cube @ (1, 2**8, 2**16)] = nearest
    return colours.tobytes(), lookup

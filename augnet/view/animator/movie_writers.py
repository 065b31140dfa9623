"""Write movies a picture at a time, so that memory does not grow with their length."""

import errno
import math
import shutil
import struct
import subprocess
from collections.abc import Iterable, Iterator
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
MovieFrame = tuple[Pixels, float]  # a picture, and the seconds for which it stays
_UNCHANGED = 255  # the transparent colour of a GIF
_KEPT_BITS = np.uint32(0x00FCFCFC)  # six bits of R, G and B in a little-endian RGBA pixel
_LONGEST_PICTURE = 1.0  # seconds; some players seek badly in an MP4 with longer ones
# Little moves in these movies, so a search for motion is wasted; the rest keeps small type sharp.
_X264 = "qp=26:cabac=1:partitions=i4x4:threads=1:colormatrix=bt709"


def write_gif(frames: Iterable[MovieFrame], path: Path) -> None:
    """Write a GIF from what changes in each picture. Pillow's own writer would hold them all."""
    colours, lookup = _gif_palette()
    shown = np.zeros((HEIGHT, WIDTH), np.uint32)
    with path.open("wb") as file:
        for number, (pixels, seconds) in enumerate(frames):
            current = pixels.view(np.uint32)[..., 0]
            changed = current != shown
            if not changed.any():  # a picture of a GIF cannot be empty
                changed[0, 0] = True
            rows, columns = np.flatnonzero(changed.any(axis=1)), np.flatnonzero(changed.any(axis=0))
            box = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            patch = np.full(changed[box].shape, _UNCHANGED, np.uint8)
            patch[changed[box]] = lookup.take(current[changed] & _KEPT_BITS)
            shown[:] = current
            image = Image.fromarray(patch)
            image.putpalette(colours)
            if not number:
                header, _ = GifImagePlugin.getheader(image, info={"loop": 0, "optimize": False})
                file.writelines(header)
            offset = int(columns[0]), int(rows[0])
            delay = max(20, min(10 * round(100 * seconds), 600_000))
            options = {"transparency": _UNCHANGED} if number else {}
            data = GifImagePlugin.getdata(image, offset, duration=delay, disposal=1, **options)
            file.writelines(data)
        file.write(b";")


def find_ffmpeg() -> str:
    """Return the path of ffmpeg, or raise an error that says how to get one."""
    with suppress(ImportError, RuntimeError):
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    if found := shutil.which("ffmpeg"):
        return found
    raise OutputError(
        "MP4 needs ffmpeg, and none was found. Install it with: pip install imageio-ffmpeg. "
        "Or save a .gif, which needs nothing more."
    )


def write_mp4(frames: Iterable[MovieFrame], path: Path) -> None:
    """Write H.264, which projectors and browsers play. A held picture is encoded once a second."""
    ffmpeg = find_ffmpeg()
    known = subprocess.run([ffmpeg, "-h", "long"], capture_output=True, check=False).stdout
    command = [ffmpeg, "-y", "-loglevel", "error", "-f", "ivf", "-c:v", "rawvideo", "-i", "-"]
    command += ["-fps_mode" if b"-fps_mode" in known else "-vsync", "passthrough"]
    command += ["-vf", "scale=out_color_matrix=bt709", "-pix_fmt", "yuv420p"]
    command += ["-enc_time_base", "1:1000", "-c:v", "libx264", "-preset", "ultrafast"]
    command += ["-x264-params", _X264, "-movflags", "+faststart", str(path)]
    with TemporaryFile() as log:
        try:
            with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as encoder:
                assert encoder.stdin is not None
                encoder.stdin.writelines(_timed_stream(frames))
        except OSError as error:  # ffmpeg has ended, and its log says why; Windows gives EINVAL
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
        if encoder.wait():
            log.seek(0)
            said = log.read().decode(errors="replace").strip()[-300:]
            raise OutputError(f"ffmpeg failed: {said or 'no message'}. Try a .gif instead.")


def _timed_stream(frames: Iterable[MovieFrame]) -> Iterator[bytes | memoryview]:
    """Yield raw pictures in IVF, the simplest container that gives each its own time, in ms."""
    yield struct.pack("<4sHH4sHHIIQ", b"DKIF", 0, 32, b"RGBA", WIDTH, HEIGHT, 1000, 1, 0)
    now = 0
    for pixels, seconds in frames:
        picture, length = pixels.data, max(1, min(round(1000 * seconds), 600_000))
        for start in range(now, now + length, math.ceil(1000 * _LONGEST_PICTURE)):
            yield from (struct.pack("<IQ", picture.nbytes, start), picture)
        now += length
    if now:  # the last picture once more, or it would not be held
        yield from (struct.pack("<IQ", picture.nbytes, now), picture)


@cache
def _gif_palette() -> tuple[bytes, Pixels]:
    """Return our colours with their blends for smooth edges, and a table of the nearest one."""
    p = palette
    inks = (p.INK, p.MUTED, p.FAINT, p.BLUE, p.SKY, p.ORANGE, p.GREEN, p.RED)
    pairs = [(ink, p.PAPER) for ink in inks if ink not in (p.MUTED, p.FAINT)]
    pairs += [(p.INK, ground) for ground in (p.PANEL, p.CREAM, p.SKY, p.ORANGE)]
    pairs += [(p.MUTED, p.PANEL), (p.BLUE, p.ORANGE), (p.FAINT, p.PAPER), (p.MUTED, p.PAPER)]
    pairs += [(ink, p.CREAM) for ink in (p.ORANGE, p.BLUE, p.RED, p.MUTED, p.SKY)]
    blends = np.concatenate([np.linspace(to_rgb(a), to_rgb(b), 13) for a, b in pairs])
    colours = np.rint(blends * 255).astype(np.uint8)
    cube = np.indices((64, 64, 64), np.int32).reshape(3, -1).T * 4
    lookup, choices = np.zeros(int(_KEPT_BITS) + 1, np.uint8), colours.astype(np.float32)
    for part in np.split(cube, 64):
        distances = (choices**2).sum(axis=1) - 2 * (part.astype(np.float32) + 1.5) @ choices.T
        lookup[part @ (1, 2**8, 2**16)] = distances.argmin(axis=1)
    return colours.tobytes().ljust(3 * 256, b"\0"), lookup

"""The fonts of a PDF: the system's, and DejaVu Sans from matplotlib where it has none."""

import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from analytics.wording import counted, listed


@contextmanager
def available() -> Iterator[typst.Fonts]:
    """Sought anew each time, so that a font counts as soon as it is installed."""
    # typst takes only whole folders, and matplotlib's has a font with a box for every character.
    with TemporaryDirectory(prefix="alarmwise-fonts-", ignore_cleanup_errors=True) as folder:
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            shutil.copyfile(
                Path(matplotlib.get_data_path(), "fonts", "ttf", name), Path(folder, name)
            )
        yield typst.Fonts(include_embedded_fonts=False, font_paths=[folder])


def notes_on(text: str, fonts: typst.Fonts) -> list[str]:
    """typst prints a box, and says nothing, for a character that no font has."""
    missing = {ord(c) for c in set(text) if unicodedata.category(c) not in ("Cc", "Cf", "Zl", "Zp")}
    for font in fonts.fonts():
        if missing and font.path and "lastresort" not in font.family.lower().replace(" ", ""):
            try:
                face = FT2Font(font.path, face_index=font.index)
            except (OSError, RuntimeError):
                continue
            missing = {code for code in missing if not face.get_char_index(code)}
    if not missing:
        return []
    codes = listed([f"U+{code:04X}" for code in sorted(missing)], 3)
    return [
        f"The computer that wrote this PDF has no font for {counted(len(missing), 'character')}"
        f" in it ({codes}), so boxes stand in their place. Install a font for that script, such as"
        " Noto Sans CJK for Chinese, or use the HTML report."
    ]

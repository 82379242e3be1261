"""The parts of the build that need no build. packaging/check.py tries the built products."""

import os
import runpy
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest
import xlrd
from PySide6.QtGui import QImage, QImageReader

PACKAGING = Path(__file__).resolve().parent.parent / "packaging"


def script(name):
    return runpy.run_path(str(PACKAGING / f"{name}.py"))


def test_the_windows_icon_has_each_size(qapp, tmp_path):
    reader = QImageReader(str(script("identity")["write_ico"](tmp_path)))
    images = [reader.read() for index in range(reader.imageCount()) if reader.jumpToImage(index)]
    assert [image.width() for image in images] == [16, 24, 32, 48, 64, 256]
    assert images[-1].pixelColor(128, 128).alpha() == 255


def test_the_macos_icon_is_a_chain_of_pictures(qapp, tmp_path):
    content = script("identity")["write_icns"](tmp_path).read_bytes()
    assert struct.unpack_from(">4sI", content) == (b"icns", len(content))
    widths, start = [], 8
    while start < len(content):
        (length,) = struct.unpack_from(">I", content, start + 4)
        widths.append(QImage.fromData(content[start + 8 : start + length]).width())
        start += length
    assert widths == [32, 64, 128, 256, 512, 1024]


def test_every_kernel_ships_as_source_and_every_command_is_included():
    contents = script("contents")
    kernels = [
        path for path in contents["PACKAGE"].rglob("kernels/*.py") if "kernel\n" in path.read_text("utf-8")
    ]
    assert kernels and set(map(contents["_module_name"], kernels)) <= set(contents["kernel_modules"]())
    assert {"aceei_desktop", "aceei_desktop.cli.solve_command"} <= set(contents["own_modules"]())


@pytest.mark.parametrize(
    ("destination", "is_kept"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6\\plugins\\platforms\\qwindows.dll", True),
        ("PySide6\\plugins\\iconengines\\qsvgicon.dll", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/plugins/platforms/libqoffscreen.dylib", True),
        ("ortools/.libs/ortools.dll", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6\\plugins\\tls\\qopensslbackend.dll", False),
        ("PySide6\\translations\\qt_de.qm", False),
    ],
)
def test_trimming_keeps_what_each_system_needs(destination, is_kept):
    assert script("contents")["is_used"](destination) == is_kept


def test_the_notices_cover_just_what_is_bundled():
    text = script("licences")["notices"]([xlrd.__file__])
    listing = text.partition("=====")[0]
    assert "xlrd" in listing and "Python 3" in listing and "pytest" not in listing
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text and "PYTHON SOFTWARE FOUNDATION LICENSE" in text


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="the menu entry is for Linux")
def test_the_linux_menu_entry_is_added_and_removed(tmp_path):
    desktop = shutil.copytree(PACKAGING / "linux", tmp_path / "50% of $HOME" / "desktop")
    (desktop / "aceei.svg").touch()
    share = tmp_path / "share"
    environment = {**os.environ, "XDG_DATA_HOME": str(share)}
    subprocess.run(["sh", desktop / "install.sh"], env=environment, check=True)
    entry = (share / "applications" / "aceei-desktop.desktop").read_text()
    assert entry.endswith(f'Exec="{tmp_path}/50%% of \\\\$HOME/aceei" %f\n')
    assert '"*.aceei"' in (share / "mime" / "packages" / "aceei-desktop.xml").read_text()
    subprocess.run(["sh", desktop / "install.sh", "--remove"], env=environment, check=True)
    assert not [*share.rglob("aceei*")]

"""How Windows and macOS know the application: its icon, its version and its kind of file."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from aceei_desktop.support.version import APP_NAME, VERSION

ICON = Path(__file__).resolve().parent.parent / "resources" / "icons" / "aceei.svg"
BUNDLE_ID = "org.aceei.desktop"
INFO_PLIST = {
    "CFBundleVersion": VERSION,
    "LSApplicationCategoryType": "public.app-category.education",
    "NSHighResolutionCapable": True,
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "A-CEEI project",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "aceei.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [f"{BUNDLE_ID}.project"],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": f"{BUNDLE_ID}.project",
            "UTTypeDescription": "A-CEEI project",
            "UTTypeConformsTo": ["public.data"],
            "UTTypeTagSpecification": {"public.filename-extension": ["aceei"]},
        }
    ],
}


def write_ico(folder):
    """Qt's own writers store one size; these containers hold a PNG for each."""
    pictures = {size: _png(size) for size in (16, 24, 32, 48, 64, 256)}
    directory, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in pictures.items():
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    path = folder / "aceei.ico"
    path.write_bytes(directory + b"".join(pictures.values()))
    return path


def write_icns(folder):
    def block(kind, content):
        return kind + struct.pack(">I", 8 + len(content)) + content

    sizes = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}
    path = folder / "aceei.icns"
    path.write_bytes(block(b"icns", b"".join(block(kind, _png(size)) for kind, size in sizes.items())))
    return path


def windows_version():
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    names = {"ProductName": APP_NAME, "FileDescription": APP_NAME}
    versions = {"ProductVersion": VERSION, "FileVersion": VERSION}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in (names | versions).items()])
    english_in_unicode = info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([table]), english_in_unicode],
    )


def _png(size):
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    buffer = QBuffer()
    image.save(buffer, "PNG")
    return buffer.data().data()

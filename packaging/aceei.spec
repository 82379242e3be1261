# PyInstaller's recipe for all three systems. build.py runs it.

import sys
from pathlib import Path

sys.path[:0] = [SPECPATH, str(Path(SPECPATH).parent)]

import contents
import identity
import licences

from aceei_desktop.support.version import APP_NAME, VERSION

work = Path(workpath)
analysis = Analysis(
    [str(Path(SPECPATH) / "entry.py")],
    pathex=[str(contents.ROOT)],
    datas=contents.data_folders(),
    binaries=contents.ortools_libraries(),
    hiddenimports=contents.own_modules(),
    excludes=contents.UNUSED_MODULES,
    module_collection_mode=dict.fromkeys(contents.kernel_modules(), "py"),
)
binaries, datas = contents.trimmed(analysis.binaries, analysis.datas)
notices = work / "THIRD-PARTY-LICENCES.txt"
sources = [source for _, source, _ in (*analysis.pure, *binaries, *datas) if source]
notices.write_text(licences.notices(sources), encoding="utf-8")
datas.append((notices.name, str(notices), "DATA"))

code = PYZ(analysis.pure)


def program(name, **options):
    return EXE(code, analysis.scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    # A Windows program either has a console or has none: one is for commands, the other for the window.
    look = {"icon": str(identity.write_ico(work)), "version": identity.windows_version()}
    programs = [program("aceei", console=True, **look), program(APP_NAME, console=False, **look)]
else:
    programs = [program("aceei", console=sys.platform != "darwin")]

folder = COLLECT(*programs, binaries, datas, name="aceei-desktop", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{APP_NAME}.app",
        icon=str(identity.write_icns(work)),
        bundle_identifier=identity.BUNDLE_ID,
        version=VERSION,
        info_plist=identity.INFO_PLIST,
    )

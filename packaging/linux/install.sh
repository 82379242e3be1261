#!/bin/sh
# Adds A-CEEI Desktop to this user's menu and opens .aceei files with it. `--remove` undoes that.
# The application stays where it is: run this again after moving its folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$share/applications/aceei-desktop.desktop
file_type=$share/mime/packages/aceei-desktop.xml
icon=$share/icons/hicolor/scalable/apps/aceei.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$file_type" "$icon"
    echo "Removed A-CEEI Desktop from the menu."
else
    install -D -m 644 "$here/aceei-desktop.desktop" "$entry"
    install -D -m 644 "$here/aceei-desktop.xml" "$file_type"
    install -D -m 644 "$here/aceei.svg" "$icon"
    # A desktop entry escapes its command twice: as a quoted word, then as a string.
    program=$(printf '%s/aceei' "$(dirname "$here")" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    printf 'Exec="%s" %%f\n' "$program" >>"$entry"
    echo "A-CEEI Desktop is in the menu, and opens .aceei files."
fi
if command -v update-mime-database >/dev/null; then update-mime-database "$share/mime" 2>/dev/null || true; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$share/applications" || true; fi

#!/bin/sh
# Adds this folder's Ogive to the current user's menu, and opens .ogive files with it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cp "$here/_internal/ogive/resources/icon.svg" "$data/icons/hicolor/scalable/apps/ogive.svg"
cp "$here/ogive.xml" "$data/mime/packages/"
{ grep -v '^Exec=' "$here/ogive.desktop"; printf 'Exec="%s/ogive" %%f\n' "$here"; } > "$data/applications/ogive.desktop"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi

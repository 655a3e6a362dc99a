@echo off
rem Opens the current user's .ogive files with this folder's Ogive.
reg add HKCU\Software\Classes\.ogive /ve /d Ogive.Project /f
reg add HKCU\Software\Classes\Ogive.Project /ve /d "Ogive project" /f
reg add HKCU\Software\Classes\Ogive.Project\DefaultIcon /ve /d "%~dp0ogive-window.exe,0" /f
reg add HKCU\Software\Classes\Ogive.Project\shell\open\command /ve /d "\"%~dp0ogive-window.exe\" \"%%1\"" /f

; Inno Setup 6 recipe. build.py compiles it, and gives Version and the output's name.

#define Name "A-CEEI Desktop"

[Setup]
AppId=org.aceei.desktop
AppName={#Name}
AppVersion={#Version}
VersionInfoVersion={#Version}
DefaultDirName={autopf}\{#Name}
DisableProgramGroupPage=yes
; Staff often lack an administrator's rights, so the default is to install for one user.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0
ChangesAssociations=yes
SetupIconFile=..\..\build\aceei\aceei.ico
UninstallDisplayIcon={app}\{#Name}.exe
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; An upgrade must not mix two versions' libraries.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\aceei-desktop\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\{#Name}"; Filename: "{app}\{#Name}.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.aceei"; ValueType: string; ValueData: "ACEEI.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\ACEEI.Project"; ValueType: string; ValueData: "A-CEEI project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\ACEEI.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\{#Name}.exe,0"
Root: HKA; Subkey: "Software\Classes\ACEEI.Project\shell\open\command"; ValueType: string; ValueData: """{app}\{#Name}.exe"" ""%1"""

[Run]
Filename: "{app}\{#Name}.exe"; Description: "Open {#Name}"; Flags: nowait postinstall skipifsilent

@echo off
rem Finds a Python, getting one for an installation if need be, and runs "xlbounds addin ..." with it.
setlocal
set "STATUS=1"
set "PYTHON="
if not exist "%~dp0..\xlbounds\cli.py" goto unpack
call :find
if defined PYTHON goto run
call :try uv run --no-project --no-python-downloads --python cpython-3.12-windows-x86_64 python
if defined PYTHON goto run
if not "%~1"=="install" goto missing
rem A copy that has its own wheels never uses the network.
if exist "%~dp0wheels" goto missing

echo No suitable Python was found. Trying to get one, for you alone.
call :try uv run --no-project --python cpython-3.12-windows-x86_64 python
if defined PYTHON goto run
winget install --exact --id Python.Python.3.12 --architecture x64 --scope user --source winget
call :find
if not defined PYTHON goto missing

:run
set "PYTHONPATH=%~dp0.."
call %PYTHON% -P -B -m xlbounds addin %*
set "STATUS=%errorlevel%"
goto end

:unpack
echo Extract the whole xlbounds folder from the zip file first, then run this again from there.
goto end

:missing
echo xlbounds needs an x64 Python 3.11 or later, even on an ARM PC, and not the one from the Microsoft Store.
echo Get it from python.org/downloads and choose "Install Now". That needs no administrator
echo if you untick "Use admin privileges". Then run this again.

:end
if not defined XLBOUNDS_NO_PAUSE pause
exit /b %STATUS%

:find
rem One under Program Files comes first: AppLocker allows it, and an installation for all users needs it.
for %%V in (314 313 312 311) do call :try "%ProgramW6432%\Python%%V\python.exe"
call :try py -3
call :try python
for %%V in (314 313 312 311) do call :try "%LOCALAPPDATA%\Programs\Python\Python%%V\python.exe"
exit /b

:try
if defined PYTHON exit /b
rem The Store's Python writes to a private copy of AppData, which Excel cannot see.
rem scipy has no 32-bit build, and xlwings no DLL for ARM64.
call %* -I -c "import sys, sysconfig; sys.exit('WindowsApps' in sys.base_prefix or sysconfig.get_platform() != 'win-amd64' or min(sys.version_info[:2], (3, 11)) != (3, 11))" >nul 2>nul
if "%errorlevel%"=="0" set PYTHON=%*
exit /b

@echo off
rem Runs fliess on the Java in JAVA_HOME or on the PATH, with JAVA_OPTS and then FLIESS_JAVA_OPTS.
setlocal
set "FLIESS_JAVA=java.exe"
if defined JAVA_HOME set "FLIESS_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%FLIESS_JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo fliess: Java was not found. Install Java 17 or later, or point JAVA_HOME at it. 1>&2
exit /b 2

:run
"%FLIESS_JAVA%" -Xlog:disable -XX:+DisplayVMOutputToStderr "-XX:ErrorFile=%TEMP%\fliess-crash-%%p.log" -XX:-UsePerfData -XX:MaxRAMPercentage=70 %JAVA_OPTS% %FLIESS_JAVA_OPTS% -jar "%~dp0..\lib\fliess.jar" %*
exit /b %ERRORLEVEL%

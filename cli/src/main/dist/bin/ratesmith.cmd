@echo off
rem Runs Ratesmith on Java 17 or later. RATESMITH_JAVA_OPTS adds options for Java, such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%~dp0java.options" %RATESMITH_JAVA_OPTS% -cp "%~dp0..\lib\*" io.ratesmith.cli.Main %*
exit /b %ERRORLEVEL%

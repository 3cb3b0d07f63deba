<configuration>
  <appender name="standard-error" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%relative ms %logger{0}: %message%n</pattern>
    </encoder>
  </appender>
  <logger name="io.ratesmith" level="DEBUG"/>
  <root level="WARN">
    <appender-ref ref="standard-error"/>
  </root>
</configuration>

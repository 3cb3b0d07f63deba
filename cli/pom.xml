<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ratesmith</groupId>
    <artifactId>ratesmith-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>ratesmith-cli</artifactId>
  <description>The command line.</description>

  <dependencies>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-pricing</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-io</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-models-gam</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-distributions</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-solvers</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-models-glm</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

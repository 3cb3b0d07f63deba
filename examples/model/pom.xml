<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>bailey-model</artifactId>
  <version>1</version>

  <properties>
    <ratesmith.version>0.1.0-SNAPSHOT</ratesmith.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-core</artifactId>
      <version>${ratesmith.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-testkit</artifactId>
      <version>${ratesmith.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-fitting</artifactId>
      <version>${ratesmith.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-distributions</artifactId>
      <version>${ratesmith.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-solvers</artifactId>
      <version>${ratesmith.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
    </plugins>
  </build>
</project>

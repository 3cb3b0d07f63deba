<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ratesmith</groupId>
    <artifactId>ratesmith-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>ratesmith-spark</artifactId>
  <description>GLMs, GAMs and tariffs on a Spark Dataset.</description>

  <properties>
    <spark.version>4.3.0</spark.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-models-glm</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-pricing</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-io</artifactId>
      <!-- Spark has these, in the versions that it needs. -->
      <exclusions>
        <exclusion>
          <groupId>org.apache.parquet</groupId>
          <artifactId>parquet-column</artifactId>
        </exclusion>
        <exclusion>
          <groupId>io.airlift</groupId>
          <artifactId>aircompressor</artifactId>
        </exclusion>
        <!-- It would replace the XML parser of a cluster, where no workbook is read. -->
        <exclusion>
          <groupId>com.fasterxml</groupId>
          <artifactId>aalto-xml</artifactId>
        </exclusion>
      </exclusions>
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
      <artifactId>ratesmith-models-gam</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-models-quantile</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-models-distributional</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-credibility</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.ratesmith</groupId>
      <artifactId>ratesmith-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>@{argLine} -Xmx2g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC @${project.basedir}/src/test/java.options</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <build>
        <plugins>
          <!-- One jar for spark-submit. Its own Guava is renamed, since a cluster may put an older one first. -->
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <version>3.6.1</version>
            <executions>
              <execution>
                <goals>
                  <goal>shade</goal>
                </goals>
                <configuration>
                  <shadedArtifactAttached>true</shadedArtifactAttached>
                  <shadedClassifierName>all</shadedClassifierName>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <artifactSet>
                    <excludes>org.slf4j:*</excludes>
                  </artifactSet>
                  <relocations>
                    <relocation>
                      <pattern>com.google.common</pattern>
                      <shadedPattern>io.ratesmith.spark.internal.guava</shadedPattern>
                    </relocation>
                  </relocations>
                  <transformers>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                      <mainClass>io.ratesmith.spark.internal.Submit</mainClass>
                    </transformer>
                  </transformers>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

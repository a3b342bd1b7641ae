<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.winnow</groupId>
  <artifactId>winnow</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>Winnow</name>
  <description>Calibrates Earth-system models on Apache Spark.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <modules>
    <module>common</module>
    <module>jobs</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- Not "release": it hides the incubating Vector API's internals from the compiler. -->
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <winnow.root>${maven.multiModuleProjectDirectory}</winnow.root>
    <build.folder>target</build.folder>
    <archive.name>winnow-${project.version}</archive.name>
    <!-- Tags of tests to leave out. -->
    <test.excluded>slow,exhaustive</test.excluded>
    <archive.skip>false</archive.skip>
    <!-- The launcher's options, and a collector with no background threads to compete with the tests. -->
    <test.options>--add-modules=jdk.incubator.vector "@${winnow.root}/conf/jvm.options" -XX:+UseParallelGC</test.options>
    <test.jvm>-Xmx3g ${test.options}</test.jvm>

    <!-- Spark, and the libraries that it ships, at its versions. -->
    <spark.version>4.1.4</spark.version>
    <scala.binary.version>2.13</scala.binary.version>
    <scala.version>2.13.17</scala.version>
    <hadoop.version>3.4.2</hadoop.version>
    <parquet.version>1.16.0</parquet.version>
    <slf4j.version>2.0.17</slf4j.version>
    <zstd.version>1.5.7-6</zstd.version>
    <commons-compress.version>1.28.0</commons-compress.version>
    <commons-lang3.version>3.19.0</commons-lang3.version>
    <commons-text.version>1.14.0</commons-text.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <!-- Maven would otherwise pick an older Scala library, and Spark would die at start. -->
      <dependency>
        <groupId>org.scala-lang</groupId>
        <artifactId>scala-library</artifactId>
        <version>${scala.version}</version>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.2</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <directory>${project.basedir}/${build.folder}</directory>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.4.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.7.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.4</version>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <configuration>
          <compilerArgs>
            <arg>--add-modules=jdk.incubator.vector</arg>
            <!-- Otherwise each shape of concatenation makes classes when it first runs. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <argLine>${test.jvm}</argLine>
          <excludedGroups>${test.excluded}</excludedGroups>
          <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          <systemPropertyVariables>
            <winnow.root>${winnow.root}</winnow.root>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Adds the slow tests. The module jobs adds its clusters too. -->
    <profile>
      <id>cluster</id>
      <properties>
        <test.excluded>exhaustive</test.excluded>
      </properties>
    </profile>
    <!-- Other Sparks. Each has a folder of its own, so that no class of one build ends up in another. -->
    <profile>
      <id>spark-3.5</id>
      <properties>
        <build.folder>target/spark-3.5</build.folder>
        <archive.name>winnow-${project.version}-spark-3.5</archive.name>
        <spark.version>3.5.10</spark.version>
        <scala.binary.version>2.12</scala.binary.version>
        <scala.version>2.12.18</scala.version>
        <hadoop.version>3.3.4</hadoop.version>
        <parquet.version>1.13.1</parquet.version>
        <slf4j.version>2.0.7</slf4j.version>
        <zstd.version>1.5.5-4</zstd.version>
        <commons-compress.version>1.23.0</commons-compress.version>
        <commons-lang3.version>3.12.0</commons-lang3.version>
        <commons-text.version>1.10.0</commons-text.version>
      </properties>
    </profile>
    <profile>
      <id>spark-4.3</id>
      <properties>
        <build.folder>target/spark-4.3</build.folder>
        <archive.name>winnow-${project.version}-spark-4.3</archive.name>
        <spark.version>4.3.0</spark.version>
        <scala.version>2.13.18</scala.version>
        <hadoop.version>3.5.0</hadoop.version>
        <parquet.version>1.17.0</parquet.version>
        <zstd.version>1.5.7-7</zstd.version>
        <commons-lang3.version>3.20.0</commons-lang3.version>
        <commons-text.version>1.15.0</commons-text.version>
      </properties>
    </profile>

    <!-- Formatting and Checkstyle on all code; Error Prone and NullAway on the source. -->
    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <java>
                <googleJavaFormat>
                  <version>1.28.0</version>
                  <reflowLongStrings>true</reflowLongStrings>
                </googleJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <configuration>
              <configLocation>${winnow.root}/.ci/checkstyle.xml</configLocation>
              <includeTestSourceDirectory>true</includeTestSourceDirectory>
              <includeResources>false</includeResources>
              <includeTestResources>false</includeTestResources>
            </configuration>
            <dependencies>
              <dependency>
                <groupId>com.puppycrawl.tools</groupId>
                <artifactId>checkstyle</artifactId>
                <version>12.3.1</version>
              </dependency>
            </dependencies>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <showWarnings>true</showWarnings>
                  <compilerArgs combine.children="append">
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <!-- -Werror would trip on the incubator notice, so .ci/run fails on warnings.
                         Records carry arrays of numbers on purpose and are never compared. -->
                    <arg>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.winnow -Xep:ArrayRecordComponent:OFF</arg>
                  </compilerArgs>
                  <annotationProcessorPaths>
                    <path>
                      <groupId>com.google.errorprone</groupId>
                      <artifactId>error_prone_core</artifactId>
                      <version>2.42.0</version>
                    </path>
                    <path>
                      <groupId>com.uber.nullaway</groupId>
                      <artifactId>nullaway</artifactId>
                      <version>0.13.2</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<!-- Only names the jars that Harness.java needs: test/interop/support/dss.mjs copies them into a cache folder. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>sealwright</groupId>
  <artifactId>dss-harness</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <properties>
    <dss.group>eu.europa.ec.joinup.sd-dss</dss.group>
    <dss.version>6.3</dss.version>
  </properties>
  <repositories>
    <!-- veraPDF names a repository of its own. This switches it off, so that everything comes from Maven Central. -->
    <repository>
      <id>vera-dev</id>
      <url>file:unused</url>
      <releases><enabled>false</enabled></releases>
      <snapshots><enabled>false</enabled></snapshots>
    </repository>
  </repositories>
  <dependencies>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-xades</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-asic-xades</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-cades</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-cms-object</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-asic-cades</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-pades-pdfbox</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-tsl-validation</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-validation</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-policy-jaxb</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-token</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-service</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-utils-apache-commons</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>${dss.group}</groupId><artifactId>dss-crl-parser-stream</artifactId><version>${dss.version}</version></dependency>
    <dependency><groupId>org.verapdf</groupId><artifactId>validation-model-jakarta</artifactId><version>1.28.1</version></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.11.0</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>2.0.17</version></dependency>
  </dependencies>
</project>

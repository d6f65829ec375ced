<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>io.bertgateway</groupId>
		<artifactId>bert-gateway</artifactId>
		<version>0.1.0</version>
		<relativePath>../../pom.xml</relativePath>
	</parent>

	<artifactId>bert-jackson</artifactId>
	<description>BERT as a Jackson 3 data format</description>

	<properties>
		<module.name>io.bertgateway.jackson</module.name>
		<library.skip>false</library.skip>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-core</artifactId>
		</dependency>
		<dependency>
			<groupId>tools.jackson.core</groupId>
			<artifactId>jackson-databind</artifactId>
		</dependency>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-core</artifactId>
			<type>test-jar</type>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>com.code-intelligence</groupId>
			<artifactId>jazzer-junit</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>

</project>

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
		<newest-jackson.version>3.3.0</newest-jackson.version>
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
		<dependency>
			<groupId>tools.jackson.module</groupId>
			<artifactId>jackson-module-kotlin</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>

	<build>
		<plugins>
			<plugin>
				<artifactId>maven-surefire-plugin</artifactId>
				<executions>
					<!-- An application's Boot may bring a later Jackson than the one we compile against. -->
					<execution>
						<id>newest-jackson</id>
						<goals>
							<goal>test</goal>
						</goals>
						<configuration>
							<reportNameSuffix>newest-jackson</reportNameSuffix>
							<classpathDependencyExcludes>
								<exclude>tools.jackson.core:jackson-core</exclude>
								<exclude>tools.jackson.core:jackson-databind</exclude>
								<exclude>tools.jackson.module:jackson-module-kotlin</exclude>
								<exclude>com.fasterxml.jackson.core:jackson-annotations</exclude>
							</classpathDependencyExcludes>
							<additionalClasspathDependencies>
								<dependency>
									<groupId>tools.jackson.module</groupId>
									<artifactId>jackson-module-kotlin</artifactId>
									<version>${newest-jackson.version}</version>
								</dependency>
							</additionalClasspathDependencies>
							<systemPropertyVariables>
								<expected.jackson>${newest-jackson.version}</expected.jackson>
							</systemPropertyVariables>
						</configuration>
					</execution>
				</executions>
			</plugin>
		</plugins>
	</build>

</project>

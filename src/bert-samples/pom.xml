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

	<!-- A module of its own, so that a parallel build runs it beside the tests of gateway-app. -->
	<artifactId>bert-samples</artifactId>
	<packaging>pom</packaging>
	<description>Tests the starter's sample applications against the packaged jars, as a user's build would get them</description>

	<properties>
		<samples.directory>${project.basedir}/../../bert-spring-boot-starter/src/it</samples.directory>
		<maven.install.skip>true</maven.install.skip>
		<maven.deploy.skip>true</maven.deploy.skip>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-spring-boot-starter</artifactId>
		</dependency>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-test</artifactId>
		</dependency>
		<!-- The tutorial runs the bert command. -->
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-cli</artifactId>
			<version>${project.version}</version>
			<scope>test</scope>
		</dependency>
	</dependencies>

	<profiles>
		<profile>
			<id>sample</id>
			<activation>
				<property>
					<name>!skipTests</name>
				</property>
			</activation>
			<build>
				<plugins>
					<plugin>
						<artifactId>maven-invoker-plugin</artifactId>
						<version>3.9.1</version>
						<configuration>
							<projectsDirectory>${samples.directory}</projectsDirectory>
							<cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
							<localRepositoryPath>${project.build.directory}/it-repository</localRepositoryPath>
							<settingsFile>${samples.directory}/settings.xml</settingsFile>
							<mergeUserSettings>true</mergeUserSettings>
							<properties>
								<bert-gateway.version>${project.version}</bert-gateway.version>
								<argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${quiet-period.option}</argLine>
							</properties>
							<mavenOpts>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</mavenOpts>
							<streamLogsOnFailures>true</streamLogsOnFailures>
						</configuration>
						<executions>
							<execution>
								<goals>
									<goal>install</goal>
									<goal>run</goal>
								</goals>
							</execution>
						</executions>
					</plugin>
				</plugins>
			</build>
		</profile>
	</profiles>

</project>

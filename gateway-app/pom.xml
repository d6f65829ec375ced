<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>io.bertgateway</groupId>
		<artifactId>bert-gateway</artifactId>
		<version>0.1.0</version>
		<relativePath>../pom.xml</relativePath>
	</parent>

	<artifactId>gateway-app</artifactId>
	<description>The runnable gateway</description>

	<properties>
		<module.name>io.bertgateway.app</module.name>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-spring-boot-starter</artifactId>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-security-oauth2-resource-server</artifactId>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-validation</artifactId>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-actuator</artifactId>
		</dependency>
		<dependency>
			<groupId>io.micrometer</groupId>
			<artifactId>micrometer-registry-prometheus</artifactId>
		</dependency>
		<dependency>
			<groupId>com.bucket4j</groupId>
			<artifactId>bucket4j_jdk17-lettuce</artifactId>
			<scope>runtime</scope>
		</dependency>
		<dependency>
			<groupId>io.lettuce</groupId>
			<artifactId>lettuce-core</artifactId>
			<scope>runtime</scope>
		</dependency>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-core</artifactId>
			<type>test-jar</type>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-rpc</artifactId>
			<type>test-jar</type>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>io.projectreactor</groupId>
			<artifactId>reactor-test</artifactId>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>org.awaitility</groupId>
			<artifactId>awaitility</artifactId>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>com.microsoft.playwright</groupId>
			<artifactId>playwright</artifactId>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>com.tngtech.archunit</groupId>
			<artifactId>archunit</artifactId>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>io.projectreactor.tools</groupId>
			<artifactId>blockhound</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>

	<build>
		<finalName>gateway-app</finalName>
		<plugins>
			<plugin>
				<groupId>org.springframework.boot</groupId>
				<artifactId>spring-boot-maven-plugin</artifactId>
				<executions>
					<execution>
						<goals>
							<goal>repackage</goal>
						</goals>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<artifactId>maven-surefire-plugin</artifactId>
				<configuration>
					<environmentVariables>
						<PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD>1</PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD>
					</environmentVariables>
				</configuration>
			</plugin>
		</plugins>
	</build>

	<profiles>
		<profile>
			<!-- This module is built after the libraries, so it can count what the tests of all modules cover. -->
			<id>coverage</id>
			<activation>
				<property>
					<name>env.CI</name>
				</property>
			</activation>
			<build>
				<plugins>
					<plugin>
						<artifactId>maven-antrun-plugin</artifactId>
						<version>3.1.0</version>
						<dependencies>
							<dependency>
								<groupId>org.jacoco</groupId>
								<artifactId>org.jacoco.ant</artifactId>
								<version>${jacoco.version}</version>
							</dependency>
						</dependencies>
						<executions>
							<execution>
								<id>check-coverage</id>
								<phase>verify</phase>
								<goals>
									<goal>run</goal>
								</goals>
								<configuration>
									<skip>${skipTests}</skip>
									<target>
										<taskdef resource="org/jacoco/ant/antlib.xml"/>
										<report>
											<executiondata>
												<fileset dir=".." includes="*/target/jacoco.exec,src/*/target/jacoco.exec"/>
											</executiondata>
											<structure name="BERT Gateway">
												<group name="bert-core">
													<classfiles>
														<fileset dir="../src/bert-core/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../src/bert-core/src/main/java"/>
													</sourcefiles>
												</group>
												<group name="bert-jackson">
													<classfiles>
														<fileset dir="../src/bert-jackson/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../src/bert-jackson/src/main/java"/>
													</sourcefiles>
												</group>
												<group name="bert-rpc">
													<classfiles>
														<fileset dir="../src/bert-rpc/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../src/bert-rpc/src/main/java"/>
													</sourcefiles>
												</group>
												<group name="bert-spring">
													<classfiles>
														<fileset dir="../src/bert-spring/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../src/bert-spring/src/main/java"/>
													</sourcefiles>
												</group>
												<group name="bert-test">
													<classfiles>
														<fileset dir="../src/bert-test/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../src/bert-test/src/main/java"/>
													</sourcefiles>
												</group>
												<group name="bert-spring-boot-starter">
													<classfiles>
														<fileset dir="../bert-spring-boot-starter/target/classes"/>
													</classfiles>
													<sourcefiles encoding="UTF-8">
														<fileset dir="../bert-spring-boot-starter/src/main/java"/>
													</sourcefiles>
												</group>
											</structure>
											<html destdir="target/coverage"/>
											<csv destfile="target/coverage.csv"/>
											<check>
												<rule element="BUNDLE">
													<limit counter="LINE" value="COVEREDRATIO" minimum="0.90"/>
												</rule>
											</check>
										</report>
									</target>
								</configuration>
							</execution>
						</executions>
					</plugin>
				</plugins>
			</build>
		</profile>
	</profiles>

</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>org.springframework.boot</groupId>
		<artifactId>spring-boot-starter-parent</artifactId>
		<version>4.2.0</version>
		<relativePath/>
	</parent>

	<groupId>com.example</groupId>
	<artifactId>shop</artifactId>
	<version>1.0.0</version>
	<description>An application that serves BERT-RPC: on WebFlux, or with -Pservlet on Spring MVC</description>

	<properties>
		<bert-gateway.version>0.1.0</bert-gateway.version>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-spring-boot-starter</artifactId>
			<version>${bert-gateway.version}</version>
		</dependency>
		<dependency>
			<groupId>io.bertgateway</groupId>
			<artifactId>bert-test</artifactId>
			<version>${bert-gateway.version}</version>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-test</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>

	<profiles>
		<profile>
			<id>servlet</id>
			<dependencies>
				<dependency>
					<groupId>org.springframework.boot</groupId>
					<artifactId>spring-boot-starter-webmvc</artifactId>
				</dependency>
			</dependencies>
			<build>
				<plugins>
					<plugin>
						<artifactId>maven-surefire-plugin</artifactId>
						<configuration>
							<systemPropertyVariables>
								<!-- Beside a servlet container, the gateway's web endpoints need a port of their own. -->
								<bert.gateway.web.port>0</bert.gateway.web.port>
							</systemPropertyVariables>
						</configuration>
					</plugin>
				</plugins>
			</build>
		</profile>
	</profiles>

</project>

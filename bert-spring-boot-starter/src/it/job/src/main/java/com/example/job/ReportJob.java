package com.example.job;

import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class ReportJob {

	public static void main(String[] args) {
		SpringApplication.run(ReportJob.class, args);
	}

	@Bean
	ApplicationRunner report(Depot depot) {
		return (arguments) -> System.out.println("Tea on hand: " + depot.stockOf("tea"));
	}

}

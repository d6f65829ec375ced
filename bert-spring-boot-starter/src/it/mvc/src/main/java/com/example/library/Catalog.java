package com.example.library;

import org.springframework.security.access.prepost.PreAuthorize;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

@BertModule("Catalog")
class Catalog {

	private final Shelves shelves;

	Catalog(Shelves shelves) {
		this.shelves = shelves;
	}

	@BertFunction
	@PreAuthorize("hasRole('LIBRARIAN')")
	Shelf shelf(String name) {
		return this.shelves.findById(name).orElseThrow();
	}

}

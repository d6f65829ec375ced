package com.example.library;

import java.util.List;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OrderColumn;

@Entity
public class Shelf {

	@Id
	private String name;

	/** Loaded lazily, when the result is written. */
	@ElementCollection
	@OrderColumn
	private List<String> titles;

	protected Shelf() {
	}

	Shelf(String name, List<String> titles) {
		this.name = name;
		this.titles = titles;
	}

	public String getName() {
		return this.name;
	}

	public List<String> getTitles() {
		return this.titles;
	}

}

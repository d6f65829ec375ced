package com.example.library;

import org.springframework.data.jpa.repository.JpaRepository;

interface Shelves extends JpaRepository<Shelf, String> {

}

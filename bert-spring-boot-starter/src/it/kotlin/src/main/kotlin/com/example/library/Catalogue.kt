package com.example.library

import io.bertgateway.spring.annotation.BertFunction
import io.bertgateway.spring.annotation.BertModule
import jakarta.persistence.ElementCollection
import jakarta.persistence.Entity
import jakarta.persistence.Id
import org.springframework.data.domain.Page
import org.springframework.data.domain.Pageable
import org.springframework.data.jpa.repository.JpaRepository
import org.springframework.data.repository.findByIdOrNull

@Entity
class Book(
	@Id var id: Int = 0,
	var pageCount: Int = 0,
	@ElementCollection var authors: MutableList<String> = mutableListOf(),
)

interface Books : JpaRepository<Book, Int>

@BertModule
class Catalogue(private val books: Books) {

	@BertFunction
	fun find(id: Int): Book? = books.findByIdOrNull(id)

	@BertFunction
	fun list(pageable: Pageable): Page<Book> = books.findAll(pageable)

}

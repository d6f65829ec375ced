package com.example.library

import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.RestController

@RestController
class LoanController {

	@GetMapping("/loans/{title}")
	fun loan(@PathVariable title: String) = Loan(title)

}

package com.example.library

import io.bertgateway.spring.annotation.BertFunction
import io.bertgateway.spring.annotation.BertModule

interface Fines {

	fun owedBy(reader: String): Int

}

@BertModule("Fines")
class FlatFines : Fines {

	@BertFunction
	override fun owedBy(reader: String) = 1

}

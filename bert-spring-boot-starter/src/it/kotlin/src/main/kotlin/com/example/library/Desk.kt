package com.example.library

import io.bertgateway.spring.annotation.BertFunction
import io.bertgateway.spring.annotation.BertModule
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow

data class Loan(val title: String, val days: Int = 14, val isGift: Boolean = false)

@BertModule
class Desk {

	@BertFunction
	suspend fun add(x: Int, y: Int): Int {
		delay(1)
		return x + y
	}

	@BertFunction
	fun countTo(last: Int): Flow<Int> = (1..last).asFlow()

	@BertFunction
	fun lend(title: String, days: Int = 14) = Loan(title, days)

	@BertFunction
	fun renew(loan: Loan) = loan.copy(days = loan.days * 2)

}

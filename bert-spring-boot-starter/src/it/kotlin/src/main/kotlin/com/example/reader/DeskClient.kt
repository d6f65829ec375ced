package com.example.reader

import com.example.library.Loan
import io.bertgateway.spring.annotation.BertExchange
import kotlinx.coroutines.flow.Flow

@BertExchange("Desk")
interface DeskClient {

	suspend fun add(x: Int, y: Int): Int

	fun countTo(last: Int): Flow<Int>

	suspend fun renew(loan: Loan): Loan

}

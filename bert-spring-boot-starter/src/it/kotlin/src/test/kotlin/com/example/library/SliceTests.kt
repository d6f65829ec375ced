package com.example.library

import io.bertgateway.jackson.BertMapper
import io.bertgateway.spring.codec.BertMediaTypes
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest
import org.springframework.test.web.reactive.server.WebTestClient
import org.springframework.test.web.servlet.MockMvc
import org.springframework.test.web.servlet.get

private fun assertIsTheLoan(body: ByteArray?) {
	assertThat(BertMapper().readValue(body!!, Any::class.java))
		.isEqualTo(mapOf("title" to "Emma", "days" to 14, "is_gift" to false))
}

@WebMvcTest
class WebMvcSliceTests(@Autowired private val mvc: MockMvc) {

	@Test
	fun `has the converter`() {
		assertIsTheLoan(mvc.get("/loans/Emma") { accept = BertMediaTypes.BERT }.andReturn().response.contentAsByteArray)
	}

}

@WebFluxTest
class WebFluxSliceTests(@Autowired private val web: WebTestClient) {

	@Test
	fun `has the codec`() {
		val answer = web.get().uri("/loans/Emma").accept(BertMediaTypes.BERT).exchange().expectStatus().isOk
		assertIsTheLoan(answer.expectBody().returnResult().responseBody)
	}

}

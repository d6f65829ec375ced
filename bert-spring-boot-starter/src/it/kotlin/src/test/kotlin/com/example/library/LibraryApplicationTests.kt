package com.example.library

import com.example.reader.DeskClient
import io.bertgateway.autoconfigure.gateway.BertGatewayServer
import io.bertgateway.core.text.TermParser
import io.bertgateway.jackson.BertMapper
import io.bertgateway.rpc.client.BertClient
import io.bertgateway.spring.client.BertServiceProxyFactory
import io.bertgateway.test.BertTester
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.mockito.BDDMockito.given
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.beans.factory.getBean
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.context.ApplicationContext
import org.springframework.test.context.bean.override.mockito.MockitoBean

fun term(text: String) = TermParser.create().parse(text)

@SpringBootTest(properties = ["bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1"])
class LibraryApplicationTests(@Autowired private val context: ApplicationContext, @Autowired private val books: Books) {

	@MockitoBean
	private lateinit var fines: Fines

	private val tester = BertTester.create(context)

	@Test
	fun `a continuation is no argument, and a flow is a series`() {
		tester.call("Desk", "add", 1, 2).expectReply(3)
		tester.call("Desk", "add", 1, 2, 3).expectError("server", 2)
		tester.subscribe("Desk", "count_to", 3).expectElements(1, 2, 3)
	}

	@Test
	fun `defaults give shorter arities`() {
		tester.call("Desk", "lend", "Emma").expectReply(Loan("Emma", 14))
		tester.call("Desk", "lend", "Emma", 3).expectReply(Loan("Emma", 3))
		tester.call("Desk", "lend", null).expectError("server", 422)
	}

	@Test
	fun `a data class keeps its defaults and its names`() {
		tester.call("Desk", "renew", term("#{title => emma, is_gift => true}"))
			.expectReply(term("""#{title => <<"emma">>, days => 28, is_gift => true}"""))
		tester.call("Desk", "renew", term("#{title => nil}")).expectError("server", 422)
	}

	@Test
	fun `a lazy relation is written, and a page keeps to the limit`() {
		books.saveAll((1..3).map { Book(it, 100 * it, mutableListOf("Austen")) })
		tester.call("Catalogue", "find", 1)
			.expectReply(term("""#{id => 1, page_count => 100, authors => [<<"Austen">>]}"""))
		val page = tester.call("Catalogue", "list", term("#{size => 9, sort => [{page_count, desc}]}"))
			.reply(Map::class.java)!!
		assertThat((page["content"] as List<*>).map { (it as Map<*, *>)["id"] }).containsExactly(3, 2)
		assertThat(page["total_elements"]).isEqualTo(3)
	}

	@Test
	fun `a mock of its interface stands for a module`() {
		given(fines.owedBy("ada")).willReturn(7)
		tester.call("Fines", "owed_by", "ada").expectReply(7)
	}

	@Test
	fun `a client suspends and collects`(): Unit = runBlocking {
		BertClient.builder().address("tcp://127.0.0.1:${context.getBean<BertGatewayServer>().port}").build().use {
			val desk = BertServiceProxyFactory(it, context.getBean<BertMapper>()).createClient(DeskClient::class.java)
			assertThat(desk.add(1, 2)).isEqualTo(3)
			assertThat(desk.countTo(3).toList()).containsExactly(1, 2, 3)
			assertThat(desk.renew(Loan("Emma", isGift = true))).isEqualTo(Loan("Emma", 28, true))
		}
	}

}

package com.example.corners

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration
import io.bertgateway.autoconfigure.gateway.BertGatewayServer
import io.bertgateway.core.Term
import io.bertgateway.jackson.BertMapper
import io.bertgateway.rpc.BertUserException
import io.bertgateway.rpc.client.BertClient
import io.bertgateway.spring.annotation.BertExchange
import io.bertgateway.spring.annotation.BertFunction
import io.bertgateway.spring.annotation.BertModule
import io.bertgateway.spring.client.BertServiceProxyFactory
import io.bertgateway.test.BertTester
import jakarta.validation.constraints.Min
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.beans.factory.getBean
import org.springframework.boot.autoconfigure.ImportAutoConfiguration
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration
import org.springframework.context.ApplicationContext
import org.springframework.context.annotation.Import
import org.springframework.security.access.prepost.PostAuthorize
import org.springframework.security.access.prepost.PreAuthorize
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity
import org.springframework.security.core.context.ReactiveSecurityContextHolder
import org.springframework.security.core.context.SecurityContextHolder
import org.springframework.security.test.context.support.WithMockUser
import org.springframework.test.context.ContextConfiguration
import tools.jackson.module.kotlin.kotlinModule
import java.security.Principal

@JvmInline
value class Isbn(val digits: String)

@BertModule
class Corners {

	val started = CompletableDeferred<Unit>()

	val cancelled = CompletableDeferred<Unit>()

	private fun caller() = SecurityContextHolder.getContext().authentication!!.name

	@BertFunction
	@PreAuthorize("hasRole('STAFF')")
	suspend fun who(principal: Principal): List<String> {
		delay(1)
		return listOf(principal.name, caller(), ReactiveSecurityContextHolder.getContext().awaitSingle().authentication!!.name)
	}

	@BertFunction
	@PreAuthorize("hasRole('STAFF')")
	fun whoEach(): Flow<String> = flow {
		delay(1)
		emit(ReactiveSecurityContextHolder.getContext().awaitSingle().authentication!!.name)
	}

	@BertFunction
	fun whoOnEachThread(): Flow<String> = flow {
		delay(1)
		emit(caller())
	}

	@BertFunction
	@PostAuthorize("returnObject == authentication.name")
	suspend fun ownName(name: String) = name.also { delay(1) }

	@BertFunction
	@PreAuthorize("#shelf != 'rare' or hasRole('STAFF')")
	fun browse(shelf: String = "rare") = shelf

	@BertFunction
	suspend fun note(text: String? = "none", @Min(1) copies: Int = 1) = "$text $copies"

	@BertFunction
	suspend fun forever() {
		try {
			started.complete(Unit)
			awaitCancellation()
		}
		finally {
			cancelled.complete(Unit)
		}
	}

	@BertFunction
	suspend fun rest() = delay(1)

	@BertFunction
	suspend fun divide(x: Int, y: Int) = delay(1).let { x / y }

	@BertFunction
	suspend fun later(): Flow<Int> = flowOf(1, 2)

	@BertFunction
	fun squares(): Sequence<Int> = generateSequence(1) { it + 1 }.map { it * it }.take(3)

	@BertFunction
	internal fun inner() = "inner"

	@BertFunction
	fun reverse(isbn: Isbn, suffix: String = "") = Isbn(isbn.digits.reversed() + suffix)

	@BertFunction
	suspend fun reverseLater(isbn: Isbn) = Isbn(isbn.digits.reversed()).also { delay(1) }

}

/** What holds for Kotlin's functions, however method security is set up. */
@SpringBootTest(
	webEnvironment = SpringBootTest.WebEnvironment.NONE,
	classes = [LanguageContract.Gateway::class],
	properties = ["bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1", "bert.gateway.public-modules=Corners"],
)
abstract class LanguageContract {

	@Autowired
	private lateinit var context: ApplicationContext

	protected val tester get() = BertTester.create(context)

	@Test
	@WithMockUser("ada", roles = ["STAFF"])
	fun `coroutines know their caller`() {
		tester.call("Corners", "who").expectReply(listOf("ada", "ada", "ada"))
		tester.subscribe("Corners", "who_each").expectElements("ada")
		tester.subscribe("Corners", "who_on_each_thread").expectElements("ada")
	}

	@Test
	@WithMockUser("bob")
	fun `coroutines are guarded`() {
		tester.call("Corners", "who").expectError("protocol", 403)
		tester.subscribe("Corners", "who_each").expectError("protocol", 403)
		tester.call("Corners", "own_name", "ada").expectError("protocol", 403)
	}

	@Test
	fun `a suspending function has defaults and constraints`() {
		tester.call("Corners", "note").expectReply("none 1")
		tester.call("Corners", "note", "a", 0).expectError("server", 422)
	}

	@Test
	fun `each kind of result is written`() {
		tester.call("Corners", "rest").expectReply(Term.atom("ok"))
		tester.call("Corners", "divide", 1, 0).expectException(ArithmeticException::class.java)
		tester.subscribe("Corners", "later").expectElements(1, 2)
		tester.call("Corners", "squares").expectReply(listOf(1, 4, 9))
	}

	@Test
	fun `no name is mangled`() {
		tester.call("Corners", "inner").expectReply("inner")
		tester.call("Corners", "reverse", "12").expectReply("21")
		tester.call("Corners", "reverse", "12", "x").expectReply("21x")
		tester.call("Corners", "reverse_later", "12").expectReply("21")
	}

	@Test
	fun `a client's cancellation reaches the function`() = withClient { client ->
		val corners = context.getBean<Corners>()
		val call = launch { client.forever() }
		corners.started.await()
		call.cancel()
		corners.cancelled.await()
	}

	@Test
	fun `a client takes each kind of result`() = withClient { client ->
		client.rest()
		assertThat(client.later().toList()).containsExactly(1, 2)
		assertThat(client.reverse(Isbn("12"))).isEqualTo(Isbn("21"))
		assertThat(client.reverseLater(Isbn("12"))).isEqualTo(Isbn("21"))
		assertThat(runCatching { client.divide(1, 0) }.exceptionOrNull()).isInstanceOf(BertUserException::class.java)
	}

	private fun withClient(steps: suspend CoroutineScope.(Client) -> Unit) = runBlocking {
		BertClient.builder().address("tcp://127.0.0.1:${context.getBean<BertGatewayServer>().port}").build().use {
			val client = BertServiceProxyFactory(it, BertMapper.builder().addModule(kotlinModule()).build()).createClient(Client::class.java)
			withTimeout(30_000) { steps(client) }
		}
	}

	@BertExchange("Corners")
	interface Client {

		suspend fun forever()

		suspend fun rest()

		suspend fun later(): Flow<Int>

		suspend fun divide(x: Int, y: Int): Int

		fun reverse(isbn: Isbn): Isbn

		suspend fun reverseLater(isbn: Isbn): Isbn

	}

	@ImportAutoConfiguration(BertGatewayAutoConfiguration::class, ValidationAutoConfiguration::class)
	@Import(Corners::class)
	class Gateway

}

class WithoutMethodSecurityTests : LanguageContract() {

	@Test
	fun `nil is not an argument that is left out`() {
		tester.call("Corners", "note", null).expectReply("null 1")
	}

	@Test
	fun `the rule sees what a coroutine returns`() {
		tester.`as`("ada").call("Corners", "own_name", "ada").expectReply("ada")
	}

	@Test
	fun `a default that the rule cannot see is not offered`() {
		tester.`as`("bob").call("Corners", "browse").expectError("server", 2)
		tester.`as`("bob").call("Corners", "browse", "new").expectReply("new")
	}

}

@ContextConfiguration(classes = [MethodSecurityTests.Security::class])
class MethodSecurityTests : LanguageContract() {

	@Test
	fun `the rule sees a default`() {
		tester.`as`("bob").call("Corners", "browse").expectError("protocol", 403)
		tester.`as`("ada", "ROLE_STAFF").call("Corners", "browse").expectReply("rare")
	}

	@EnableMethodSecurity
	class Security

}

@ContextConfiguration(classes = [ReactiveMethodSecurityTests.Security::class])
class ReactiveMethodSecurityTests : LanguageContract() {

	@EnableReactiveMethodSecurity
	class Security

}

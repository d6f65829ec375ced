package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.support.ScopeNotActiveException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableDefault;
import org.springframework.data.web.PagedModel;
import org.springframework.data.web.SortDefault;
import org.springframework.http.HttpStatus;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;
import io.bertgateway.spring.client.BertServiceProxyFactory;
import io.bertgateway.test.BertTester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

/** What a method has in a controller, it has as a function. */
class ControllerHabitsTests {

	@RegisterExtension
	static final SharedApplication application = new SharedApplication(
			List.of(Shop.class, Basket.class, Visit.class, Statuses.class, Database.class),
			"bert.gateway.public-modules=Shop,Visit", "spring.jpa.open-in-view=true",
			"spring.data.web.pageable.max-page-size=50", "spring.data.web.pageable.default-page-size=5");

	private static BertClient remote;

	private static Catalogue catalogue;

	private final RawClient client = application.connect();

	@BeforeAll
	static void start() {
		remote = BertClient.builder().address("tcp://127.0.0.1:" + application.port()).dialect(Dialect.ERLANG).build();
		catalogue = new BertServiceProxyFactory(remote, new BertMapper()).createClient(Catalogue.class);
	}

	@AfterAll
	static void stop() {
		remote.close();
	}

	@Test
	void aRequestScopedBeanLivesForOneCall() throws IOException {
		int destroyed = Basket.destroyed.get();
		this.client.send("{call,'Shop',add_twice,[]}", "{call,'Shop',add_twice,[]}").expect("{reply,2}", "{reply,2}");
		assertThat(Basket.destroyed).hasValue(destroyed + 2);
		this.client.send("{call,'Visit',count,[]}", "{call,'Visit',count,[]}").expect("{reply,1}", "{reply,1}");
		assertThatThrownBy(application.context().getBean(Basket.class)::add)
			.isInstanceOf(ScopeNotActiveException.class);
	}

	@Test
	void writesALazyRelationWithOpenInView() throws IOException {
		this.client.send("{call,'Shop',shelf,[1]}", "{call,'Shop',shelf,[1]}")
			.expect("{reply,#{id => 1,labels => [<<\"tea\">>]}}", "{reply,#{id => 1,labels => [<<\"tea\">>]}}");
	}

	@Test
	void keepsSqlFromTheCaller() throws IOException {
		assertThat(this.client.send("{call,'Shop',broken_query,[]}").expectError("user 601"))
			.matches("The function failed \\(log id \\w{8}\\)");
	}

	@ParameterizedTest
	@ValueSource(strings = { "swap_log_entry", "swap_log_entry_quickly" })
	void leavesNoLogContextToTheNextCaller(String function) throws IOException {
		for (int i = 0; i < 20; i++) {
			this.client.send("{call,'Shop'," + function + ",[]}").expect("{reply,nil}");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			asked   | #{page => 2,size => 10}                           | 2 10 UNSORTED
			asked   | #{}                                               | 0 5 UNSORTED
			asked   | nil                                               | 0 5 UNSORTED
			asked   | #{size => 1000000}                                | 0 50 UNSORTED
			asked   | #{sort => [name,{price,desc}]}                    | 0 5 name: ASC,price: DESC
			asked   | #{sort => [<<"name,DESC,ignorecase">>,"price"]}   | 0 5 name: DESC, ignoring case,price: ASC
			newest  | #{page => 1}                                      | 1 3 id: DESC
			newest  | #{sort => [name]}                                 | 0 3 name: ASC
			ordered | []                                                | name: ASC
			ordered | [{price,desc,nullslast}]                          | price: DESC, NULLS_LAST
			""")
	void bindsPagesAndOrders(String function, String argument, String bound) throws IOException {
		this.client.send("{call,'Shop'," + function + ",[" + argument + "]}").expect("{reply,<<\"" + bound + "\">>}");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			\\#{page => -1}            | page must be 0 or more
			\\#{size => 0}             | size must be 1 or more
			\\#{size => many}          | size
			\\#{sort => [{name,up}]}   | may follow a sort key's property, found {name,
			\\#{sort => [<<>>]}        | a sort key starts with a property
			""")
	void refusesAWrongPage(String argument, String problem) throws IOException {
		assertThat(this.client.send("{call,'Shop',asked,[" + argument.substring(1) + "]}").expectError("server 422"))
			.startsWith("argument 1 of Shop.asked/1: ")
			.contains(problem);
	}

	@ParameterizedTest
	@ValueSource(strings = { "items", "slice", "model", "listing" })
	void sortsByTheNamesThatTheCallerSees(String function) throws IOException {
		String call = "{call,'Shop'," + function + ",[#{sort => [unit_count,'maker.trade_name',other_name]}]}";
		assertThat(this.client.call(call).toString()).contains("unitCount: ASC,maker.tradeName: ASC,other_name: ASC");
	}

	@Test
	void aTypedClientReadsPages() {
		Pageable third = PageRequest.of(2, 1, Sort.by(Sort.Order.desc("unitCount").ignoreCase().nullsFirst()));
		Item item = new Item(third.getSort().toString(), 2, null);
		assertThat(catalogue.items(third)).isEqualTo(new PageImpl<>(List.of(item), third, 9));
		assertThat(catalogue.model(third).block()).isEqualTo(new PageImpl<>(List.of(item), third, 9));
		assertThat(catalogue.slice(third)).isEqualTo(new SliceImpl<>(List.of(item), third, true));
		assertThat(catalogue.items(Pageable.unpaged()).getSize()).isEqualTo(5);
		assertThat(catalogue.everything().getContent()).containsExactly("a", "b");
		assertThat(catalogue.ordered(Sort.by(Sort.Order.asc("a").nullsLast()))).isEqualTo("a: ASC, NULLS_LAST");
		assertThatThrownBy(() -> catalogue.shelf(1)).hasMessageStartingWith("Expected a page");
	}

	@Test
	void aTesterSendsPagesAndOrders() {
		BertTester tester = BertTester.create(application.context());
		Sort dearest = Sort.by(Sort.Order.desc("price"));
		tester.call("Shop", "asked", PageRequest.of(2, 10, dearest)).expectReply("2 10 price: DESC");
		tester.call("Shop", "asked", Pageable.unpaged()).expectReply("0 5 UNSORTED");
		tester.call("Shop", "ordered", dearest).expectReply("price: DESC");
	}

	@Test
	void aTypedClientSpellsNamesAsTheServerDoes() {
		assertThat(catalogue.parseXMLDoc()).isEqualTo("parse_xml_doc");
		assertThat(catalogue.readXMLDoc()).isEqualTo("read_xmldoc");
		assertThat(catalogue.readXMLDoc(1).block()).isEqualTo("read_xmldoc");
		catalogue.sendXMLDoc();
		await().until(() -> Shop.sent.getCount() == 0);
		assertThatThrownBy(catalogue::loseXMLDoc).hasMessageContaining("No such function Shop.lose_xml_doc/0");
	}

	@Test
	void awaitsCallablesAndFutures() throws IOException {
		this.client.send("{call,'Shop',callable,[]}", "{call,'Shop',future,[1]}").expect("{reply,1}", "{reply,6}");
		this.client.send("{call,'Shop',future,[0]}").expect("{error,{user,700,<<\"Maths\">>,<<\"/ by zero\">>,[]}}");
	}

	@Test
	void cancelsAFutureWhoseCallerHasGone() throws Exception {
		this.client.send("{call,'Shop',never,[]}");
		Shop.waiting.await();
		this.client.reset();
		await().until(Shop.endless::isCancelled);
	}

	@Test
	void sendsAResourceAsAByteStream() throws IOException {
		this.client.send("{call,'Shop',logo,[]}").expect("{info,stream,[]}", "{reply,[]}");
		assertThat(this.client.receiveBytes()).containsExactly(7, 8);
	}

	@Test
	void aHandlerMatchesACause() throws IOException {
		this.client.send("{call,'Shop',wrap,[]}").expect("{error,{user,700,<<\"Maths\">>,<<\"inner\">>,[]}}");
	}

	@Test
	void anAdviceGivesAnHttpStatusACodeOfItsOwn() throws IOException {
		this.client.send("{call,'Shop',sold_out,[]}")
			.expect("{error,{user,1410,<<\"HttpStatus\">>,<<\"Sold out\">>,[]}}");
	}

	@BertModuleAdvice
	static class Statuses {

		@BertExceptionHandler
		BertError status(ResponseStatusException exception) {
			return BertError.user(1000 + exception.getStatusCode().value(), "HttpStatus",
					Objects.toString(exception.getReason(), ""));
		}

	}

	record Maker(String tradeName) {
	}

	record Item(String name, int unitCount, Maker maker) {
	}

	record Listing(List<String> notices, List<Item> rows) {
	}

	@SuppressWarnings("IdentifierName") // The acronyms are what is tested.
	@Profile("never") // Every application of this package would scan for it.
	@BertExchange("Shop")
	interface Catalogue {

		Page<Item> items(Pageable pageable);

		Mono<Page<Item>> model(Pageable pageable);

		Slice<Item> slice(Pageable pageable);

		Page<String> everything();

		Page<String> shelf(int id);

		String ordered(Sort sort);

		String parseXMLDoc();

		String readXMLDoc();

		Mono<String> readXMLDoc(int version);

		String loseXMLDoc();

		@BertExchange(cast = true)
		void sendXMLDoc();

	}

	@BertModule
	static class Shop {

		static final CountDownLatch sent = new CountDownLatch(1);

		static final CountDownLatch waiting = new CountDownLatch(1);

		static final Future<String> endless = new FutureTask<>(() -> "never run");

		private final Basket basket;

		private final EntityManager entities;

		Shop(Basket basket, EntityManagerFactory database) {
			this.basket = basket;
			this.entities = SharedEntityManagerCreator.createSharedEntityManager(database);
		}

		@BertFunction
		int addTwice() {
			assertThat(RequestContextHolder.getRequestAttributes()).isNull();
			this.basket.add();
			return this.basket.add();
		}

		@BertFunction
		Shelf shelf(int id) {
			return this.entities.find(Shelf.class, id);
		}

		@BertFunction
		List<?> brokenQuery() {
			return this.entities.createNativeQuery("select password_hash from nowhere").getResultList();
		}

		@BertFunction
		String swapLogEntry() {
			String found = MDC.get("user");
			MDC.put("user", "ada");
			return found;
		}

		@BertFunction(blocking = false)
		String swapLogEntryQuickly() {
			return swapLogEntry();
		}

		@BertFunction
		String asked(Pageable pageable) {
			return pageable.getPageNumber() + " " + pageable.getPageSize() + " " + pageable.getSort();
		}

		@BertFunction
		String newest(@PageableDefault(size = 3, sort = "id", direction = Sort.Direction.DESC) Pageable pageable) {
			return asked(pageable);
		}

		@BertFunction
		String ordered(@SortDefault("name") Sort sort) {
			return sort.toString();
		}

		@BertFunction
		Page<Item> items(Pageable pageable) {
			return new PageImpl<>(List.of(new Item(pageable.getSort().toString(), pageable.getPageNumber(), null)),
					pageable, 9);
		}

		@BertFunction
		PagedModel<Item> model(Pageable pageable) {
			return new PagedModel<>(items(pageable));
		}

		@BertFunction
		Listing listing(Pageable pageable) {
			return new Listing(List.of(), items(pageable).getContent());
		}

		@BertFunction
		Slice<Item> slice(Pageable pageable) {
			return new SliceImpl<>(items(pageable).getContent(), pageable, true);
		}

		@BertFunction
		Page<String> everything() {
			return new PageImpl<>(List.of("a", "b"));
		}

		@BertFunction
		String parseXMLDoc(BertCall call) {
			return call.function();
		}

		@BertFunction
		String readXmldoc(BertCall call) {
			return call.function();
		}

		@BertFunction
		String readXmldoc(int version, BertCall call) {
			return call.function();
		}

		@BertFunction
		void sendXMLDoc() {
			sent.countDown();
		}

		@BertFunction(blocking = false)
		Callable<Integer> callable() {
			return this.basket::add;
		}

		@BertFunction
		Future<Integer> future(int divisor) {
			FutureTask<Integer> task = new FutureTask<>(() -> 6 / divisor);
			Schedulers.boundedElastic().schedule(task);
			return task;
		}

		@BertFunction
		Future<String> never() {
			waiting.countDown();
			return endless;
		}

		@BertFunction
		Resource logo() {
			return new ByteArrayResource(new byte[] { 7, 8 });
		}

		@BertFunction
		void wrap() {
			throw new IllegalStateException("outer", new RuntimeException(new ArithmeticException("inner")));
		}

		@BertFunction
		void soldOut() {
			throw new ResponseStatusException(HttpStatus.GONE, "Sold out");
		}

		@BertExceptionHandler
		BertError maths(ArithmeticException exception) {
			return BertError.user(700, "Maths", exception.getMessage());
		}

	}

	@RequestScope
	static class Basket implements DisposableBean {

		static final AtomicInteger destroyed = new AtomicInteger();

		private int count;

		int add() {
			return ++this.count;
		}

		@Override
		public void destroy() {
			destroyed.incrementAndGet();
		}

	}

	@BertModule
	@RequestScope
	static class Visit {

		private int count;

		@BertFunction
		int count() {
			return ++this.count;
		}

	}

	@Entity(name = "Shelf")
	public static class Shelf {

		@Id
		public int id = 1;

		@ElementCollection
		public List<String> labels = new ArrayList<>(List.of("tea"));

	}

	static class Database {

		@Bean
		EntityManagerFactory entityManagerFactory() {
			EntityManagerFactory factory = new PersistenceConfiguration("shop").managedClass(Shelf.class)
				.property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:mem:shop")
				.property("hibernate.hbm2ddl.auto", "create")
				.createEntityManagerFactory();
			factory.runInTransaction((entities) -> entities.persist(new Shelf()));
			return factory;
		}

	}

}

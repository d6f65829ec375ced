package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.validation.executable.ValidateOnExecution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.validation.BindingResult;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.RequestHeader;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.test.BertTester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** Views and constraints on functions, and the warnings for what is not applied. */
class FunctionBindingTests {

	@RegisterExtension
	static final SharedApplication application = new SharedApplication(List.of(Users.class, Wiring.class),
			"bert.gateway.public-modules=Users,Desk", "bert.gateway.modules[0].name=Desk",
			"bert.gateway.modules[0].bean=desk", "bert.gateway.modules[0].functions=find");

	@RegisterExtension
	final PrintedOutput output = new PrintedOutput();

	private final RawClient client = application.connect();

	@Test
	void writesAResultWithItsView() throws IOException {
		this.client.send("{call,'Users',find,[]}", "{call,'Users',find_later,[]}", "{call,'Users',all,[]}")
			.expect("{reply,#{name => <<\"ada\">>}}", "{reply,#{name => <<\"ada\">>}}",
					"{reply,[#{name => <<\"ada\">>}]}");
	}

	@Test
	void readsAnArgumentWithItsView() throws IOException {
		this.client.send("{call,'Users',register,[#{name => eve,role => admin}]}")
			.expect("{reply,#{name => <<\"eve\">>,role => nil}}");
	}

	@Test
	void findsGuardsOnTheClassBehindAnInterfaceProxy() throws IOException {
		this.client.send("{call,'Desk',find,[]}").expect("{reply,#{name => <<\"anonymous\">>}}");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			plain    | #{zip => <<>>}                   | argument 1 of Users.plain/1: zip must not be blank
			grouped  | #{zip => a}                      | argument 1 of Users.grouped/1: house_no must not be null
			several  | [#{zip => a},#{zip => <<>>}]     | argument 1 of Users.several/1: [1].zip must not be blank
			keyed    | #{home => #{zip => <<>>}}        | argument 1 of Users.keyed/1: zip must not be blank
			nested   | #{homes => [#{zip => <<>>}]}     | argument 1 of Users.nested/1: homes[0].zip must not be blank
			strictly | 0                                | argument 1 of Users.strictly/1: must be greater
			both     | #{zip => <<>>,house_no => 1}     | argument 1 of Users.both/1: zip must not be blank
			declared | [#{zip => <<>>}]                 | argument 1 of Users.declared/1: [0].zip must not be blank
			""")
	void validatesInTheNamesOfTheWire(String function, String argument, String message) throws IOException {
		for (String kind : List.of("call", "cast")) {
			assertThat(this.client.send("{" + kind + ",'Users'," + function + ",[" + argument + "]}")
				.expectError("server 422")).startsWith(message);
		}
	}

	@Test
	void checksOnlyTheGroupsThatAreNamed() throws IOException {
		this.client.send("{call,'Users',plain,[#{zip => a}]}", "{call,'Users',grouped,[#{zip => <<>>,house_no => 1}]}")
			.expect("{reply,ok}", "{reply,ok}");
	}

	@Test
	void withholdsAResultThatBreaksItsConstraints() throws IOException {
		this.client.send("{call,'Users',short_name,[ada]}").expect("{reply,<<\"ada\">>}");
		assertThat(this.client.send("{call,'Users',short_name,[adelaide]}").expectError("user 601"))
			.contains("size must be between")
			.doesNotContain("adelaide");
	}

	@Test
	void describesFieldsAsTheMapperHasThem() throws IOException {
		assertThat(this.client.call("{call,'Meta',modules,[]}").toString())
			.contains("\"#{name := binary()}\"", "#{zip := binary(), house_no := integer()}")
			.doesNotContain("post_code", "note");
	}

	@Test
	void namesWhatItDoesNotApply() {
		BertTester.forModules(new Careless());
		assertThat(this.output.text()).contains(
				"Careless.hides() has @com.fasterxml.jackson.annotation.JsonIgnoreProperties, which is not applied",
				"Careless.skips() has @jakarta.validation.executable.ValidateOnExecution",
				"RequestHeader on its parameter 'user', which is not applied to BERT-RPC calls: the caller chooses",
				"Careless.trusts(String, BindingResult) takes a BindingResult",
				"Careless.trusts(String, BindingResult) is in a class with @InitBinder",
				"Careless.entity() returns a ResponseEntity", "Careless.entityLater() returns a ResponseEntity",
				"Careless.twice() returns a Flux inside another holder",
				"Careless.promises() has constraints on its result", "is in a class with @JsonView");
	}

	@Test
	void saysNothingOfWhatItApplies() {
		BertTester.forModules(new Users(), new Vault());
		assertThat(this.output.text()).doesNotContain("The function");
	}

	@Test
	void refusesSeveralViewsAsSpringDoes() {
		assertThatThrownBy(() -> BertTester.forModules(new TwoViews())).isInstanceOf(BertConfigurationException.class)
			.hasMessageContaining("TwoViews.find() has a @JsonView with 2 views");
	}

	interface Shown {

	}

	interface Internal {

	}

	interface Strict {

	}

	public record User(@JsonView(Shown.class) String name, @JsonView(Internal.class) String role) {
	}

	record Address(@NotBlank @JsonProperty("zip") String postCode, @NotNull(groups = Strict.class) Integer houseNo,
			@JsonIgnore String note) {
	}

	record Owner(@JsonProperty("homes") List<@Valid Address> addresses) {
	}

	interface Registry {

		void declared(List<@Valid Address> addresses);

	}

	@BertModule
	static class Users implements Registry {

		@BertFunction
		@JsonView(Shown.class)
		User find() {
			return new User("ada", "admin");
		}

		@BertFunction
		@JsonView(Shown.class)
		Mono<User> findLater() {
			return Mono.just(find());
		}

		@BertFunction
		@JsonView(Shown.class)
		Flux<User> all() {
			return Flux.just(find());
		}

		@BertFunction
		User register(@JsonView(Shown.class) User user) {
			return user;
		}

		@BertFunction
		void plain(@Validated Address address) {
		}

		@BertFunction
		void grouped(@Validated(Strict.class) Address address) {
		}

		@BertFunction
		void several(@Validated List<Address> addresses) {
		}

		@BertFunction
		void keyed(@Validated Map<String, Optional<Address>> addresses) {
		}

		@BertFunction
		void nested(@Valid Owner owner) {
		}

		@BertFunction
		@Validated(Strict.class)
		void strictly(@Min(value = 1, groups = Strict.class) int count) {
		}

		@BertFunction
		@Validated(Strict.class)
		void both(@Valid Address address) {
		}

		@BertFunction
		@Override
		public void declared(List<Address> addresses) {
		}

		@BertFunction
		@Size(max = 3)
		String shortName(String name) {
			return name;
		}

	}

	@BertModule
	@JsonView(Shown.class)
	static class Careless {

		@InitBinder
		void restrict(WebDataBinder binder) {
			binder.setRequiredFields("name");
		}

		@BertFunction
		@JsonIgnoreProperties("role")
		void hides() {
		}

		@BertFunction
		@ValidateOnExecution
		void skips() {
		}

		@BertFunction
		void trusts(@RequestHeader("X-User") String user, BindingResult errors) {
		}

		@BertFunction
		ResponseEntity<String> entity() {
			return ResponseEntity.ok("a");
		}

		@BertFunction
		Mono<ResponseEntity<String>> entityLater() {
			return Mono.just(entity());
		}

		@BertFunction
		Mono<Flux<String>> twice() {
			return Mono.empty();
		}

		@BertFunction
		@Size(max = 3)
		Mono<String> promises() {
			return Mono.empty();
		}

	}

	@BertModule
	static class TwoViews {

		@BertFunction
		@JsonView({ Shown.class, Internal.class })
		void find() {
		}

	}

	public interface Desk {

		User find(String caller);

	}

	static class FrontDesk implements Desk {

		@Override
		@JsonView(Shown.class)
		public User find(@CurrentSecurityContext(expression = "authentication.name") String caller) {
			return new User(caller, "guest");
		}

	}

	static class Wiring {

		@Bean
		Desk desk() {
			return (Desk) new ProxyFactory(new FrontDesk()).getProxy();
		}

	}

}

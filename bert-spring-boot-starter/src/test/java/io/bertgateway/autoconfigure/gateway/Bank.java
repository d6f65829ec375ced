package io.bertgateway.autoconfigure.gateway;

import java.security.Principal;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.annotation.BertFunction;

/**
 * Methods that are REST endpoints and functions at once. Each stack adds those whose
 * guards depend on the kind of result.
 */
@RequestMapping("/bank")
abstract class Bank {

	@BertFunction
	@PostMapping("/pay")
	@PreAuthorize("hasRole('USER')")
	Mono<Map<String, String>> pay(Principal caller) {
		return Mono.just(Map.of("paid", caller.getName()));
	}

	@BertFunction
	@PostMapping("/close")
	@PreAuthorize("hasRole('ADMIN')")
	Mono<Map<String, String>> close(Principal caller) {
		return Mono.just(Map.of("closed", caller.getName()));
	}

	@BertFunction
	@PostMapping("/withdraw")
	@PreAuthorize("#holder.name == authentication.name")
	Mono<Holder> withdraw(@RequestBody Holder holder) {
		return Mono.just(holder);
	}

	@BertFunction
	@PostMapping("/whoami")
	Holder whoami(@CurrentSecurityContext(expression = "authentication.name") String user) {
		return new Holder(user);
	}

	@BertFunction
	@PostMapping("/account")
	Account account() {
		return new Account("ada", "hash", "1234", "word");
	}

	@BertFunction
	@PostMapping("/accounts")
	Mono<Map<String, List<Object>>> accounts() {
		return Mono.just(Map.of("all", List.of(account())));
	}

	@BertFunction
	@PostMapping("/card")
	Card card() {
		return new Card("ada", "987");
	}

	@BertFunction
	@PostMapping("/rating")
	Rating rating() {
		return new Rating();
	}

	@BertFunction
	@PostMapping("/open")
	Map<String, String> open(@RequestBody Opening opening) {
		return Map.of("got", opening.toString());
	}

	@BertFunction
	@PostMapping("/profile")
	@JsonView(Shown.class)
	Profile profile() {
		return new Profile("ada", true, "plain");
	}

	@BertFunction
	@PostMapping("/profiles")
	@JsonView(Shown.class)
	Mono<List<Profile>> profiles() {
		return Mono.just(List.of(profile()));
	}

	@BertFunction
	@PostMapping("/register")
	Map<String, String> register(@RequestBody @JsonView(Shown.class) Profile profile) {
		return Map.of("got", profile.toString());
	}

	@BertFunction
	@PostMapping("/transfer")
	Transfer transfer(@RequestBody @Valid Transfer transfer) {
		return transfer;
	}

	@BertFunction
	@PostMapping("/book")
	Transfer book(@RequestBody @Validated Transfer transfer) {
		return transfer;
	}

	@BertFunction
	@PostMapping("/rush")
	Transfer rush(@RequestBody @Validated(Urgent.class) Transfer transfer) {
		return transfer;
	}

	@BertFunction
	@PostMapping("/invite")
	List<Holder> invite(@RequestBody @Size(max = 1) List<@Valid Holder> holders) {
		return holders;
	}

	interface Shown {

	}

	interface Internal {

	}

	interface Urgent {

	}

	public record Holder(@NotBlank String name) {
	}

	/** A mix-in hides the hash. */
	record Account(String userName, String passwordHash, @JsonIgnore String pinCode,
			@JsonProperty(access = JsonProperty.Access.WRITE_ONLY) String secretWord) {
	}

	@JsonFilter("cards")
	record Card(String holderName, String securityCode) {
	}

	/** A mix-in keeps callers from setting the limit. */
	record Opening(String name, @JsonIgnore Boolean superUser,
			@JsonProperty(access = JsonProperty.Access.READ_ONLY) Integer startBalance, Integer creditLimit) {
	}

	record Profile(@JsonView(Shown.class) String name, @JsonView(Internal.class) Boolean admin, String note) {
	}

	record Transfer(@Min(1) @Max(value = 100, groups = Urgent.class) int amount, @Valid Holder to) {
	}

	/** The application's visibility rules hide the flag. */
	public static class Rating {

		public int getScore() {
			return 7;
		}

		public boolean isUnderWatch() {
			return true;
		}

	}

}

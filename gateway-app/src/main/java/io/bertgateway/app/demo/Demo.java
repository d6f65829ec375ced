package io.bertgateway.app.demo;

import java.security.Principal;

import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Profile;
import reactor.core.publisher.Flux;

import io.bertgateway.core.Term;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** A function of each kind, to try clients on. */
@BertModule
@Profile("demo")
class Demo {

	@BertFunction(blocking = false)
	Term echo(Term term) {
		return term;
	}

	@BertFunction
	void sleep(long millis) throws InterruptedException {
		Thread.sleep(millis);
	}

	@BertFunction
	long divide(long a, long b) {
		// The one quotient that no long holds is the least long's by -1.
		return (b == -1) ? Math.negateExact(a) : a / b;
	}

	@BertFunction
	Person person(String name, int age) {
		return new Person(name, age);
	}

	@BertFunction
	String greet(@NotNull Person person) {
		return "Hello, " + person.name() + " (" + person.age() + ")";
	}

	@BertFunction
	Flux<Integer> count(int n) {
		return Flux.range(1, Math.max(n, 0));
	}

	@BertFunction
	String whoami(@Nullable Principal principal) {
		return (principal != null) ? principal.getName() : "anonymous";
	}

	record Person(String name, int age) {
	}

}
